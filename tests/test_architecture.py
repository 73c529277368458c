"""What docs/architecture.md promises of the tree. import-linter holds the direction of imports."""

import ast
import os
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

ROOT = Path(__file__).parents[1]
MODULES = {path: ast.parse(path.read_text("utf-8")) for path in ROOT.glob("classifier/**/*.py")}

IGNITION_LOSS = """
from decimal import Decimal

from classifier.fields.field import Field
from classifier.lab import tolerance
from classifier.lab.lab_test import LabTest, Method, Reduction, TemplateSheet
from classifier.lab.readings import DRY_MASS, required_number
from classifier.text import Text

BURNT = Field("burnt_mass", Text("burnt mass", "強熱後の質量"), unit="g")
LOSS = Field("li", Text("ignition loss", "強熱減量"), "Li", "%")

def reduce(readings, cells):
    burnt, dry = (required_number(readings[0], field) for field in (BURNT, DRY_MASS))
    loss = 100 - 100 * burnt / dry
    return Reduction(
        results={"li": loss},
        methods=[Method("li", "masses", Text("by the masses", "質量による"))],
        columns=(LOSS,),
        rows=[{"li": loss}],
    )

IGNITION = LabTest(
    name="ignition",
    title=Text("loss on ignition", "強熱減量試験"),
    required=(BURNT, DRY_MASS),
    gives=(LOSS,),
    reduce=reduce,
    audit=tolerance.within(LOSS, Decimal("0.1")),
    template=TemplateSheet("強熱減量", "id dry_mass burnt_mass", ("例-5 10.0 9.0",)),
    decides_class=DECIDES,
)
"""


def test_every_module_says_what_it_is_for():
    silent = [path.name for path, tree in MODULES.items() if not ast.get_docstring(tree)]
    assert silent == []


@pytest.mark.parametrize("decides_class", [True, False])
def test_a_laboratory_test_is_one_module_and_one_line(tmp_path, write, decides_class):
    for folder in ("classifier", "rules", "grammar"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    write(
        "classifier/lab/methods/ignition.py", IGNITION_LOSS.replace("DECIDES", str(decides_class))
    )
    listing = (ROOT / "classifier/lab/methods/__init__.py").read_text("utf-8")
    line = "from classifier.lab.methods.ignition import IGNITION\n"
    write(
        "classifier/lab/methods/__init__.py", listing.replace("\nLAB_TESTS", f"{line}\nLAB_TESTS")
    )
    measure = "measure li from 0 report li" if decides_class else "measure w from 0 report w"
    write("li.rules", f'standard t "t" edition "1" {measure}')
    write("in.csv", "id,炉乾燥質量,強熱後の質量 (g),強熱減量\nA,20,17,\nB,20,17,25\n")

    def run(*arguments):
        command = [sys.executable, "-m", "classifier", *arguments, "--lang", "en"]
        environment = os.environ | {"PYTHONUTF8": "1", "PYTHONPATH": str(tmp_path)}
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True)
        return done.stdout.decode()

    audit = run("audit", "in.csv", "--rules", "li.rules", "--format", "jsonl")
    assert '"values": {"li": 15}' in audit
    assert "li is reported as 25, but is 15 by the readings" in audit
    assert "A   loss on ignition   li=masses" in run("reduce", "in.csv")
    run("report", "in.csv", "--parts", "tests", "-o", "r.html")
    report = (tmp_path / "r.html").read_text("utf-8")
    assert "Ignition loss Li (%)" in report
    assert "by the masses" in report
    run("template", "t.xlsx")
    assert run("classify", "t.xlsx", "--format", "jsonl") == ""  # its example is no sample
    assert "強熱減量" in openpyxl.load_workbook(tmp_path / "t.xlsx").sheetnames
