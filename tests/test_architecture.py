"""What docs/architecture.md promises of the tree. import-linter holds the direction of imports."""

import ast
import os
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl

ROOT = Path(__file__).parents[1]
MODULES = {path: ast.parse(path.read_text("utf-8")) for path in ROOT.glob("classifier/**/*.py")}

IGNITION_LOSS = """
from decimal import Decimal
from classifier.lab.lab_test import LabTest, Reduction, TemplateSheet
from classifier.lab.readings import DRY_MASS, ReadingColumn, required
from classifier.text import Text

BURNT = ReadingColumn("burnt_mass", "強熱後の質量", "g")

def reduce(readings, sample):
    loss = 100 - 100 * required(readings[0], BURNT) / required(readings[0], DRY_MASS)
    return Reduction({"li": loss}, Text("masses"), [])

SHEET = TemplateSheet("強熱減量", "id dry_mass burnt_mass", ("例-3 10.0 9.0",))
TEST = LabTest("ignition", (BURNT, DRY_MASS), (), reduce, "li", Decimal("0.1"), SHEET)
"""


def test_every_module_says_what_it_is_for():
    silent = [path.name for path, tree in MODULES.items() if not ast.get_docstring(tree)]
    assert silent == []


def test_a_laboratory_test_is_one_module_and_one_line(tmp_path, write):
    for folder in ("classifier", "rules", "grammar"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    write("classifier/lab/methods/ignition.py", IGNITION_LOSS)
    with (tmp_path / "classifier/lab/methods/__init__.py").open("a") as listing:
        listing.write("from . import ignition\nLAB_TESTS += (ignition.TEST,)\n")
    write("li.rules", 'standard t "t" edition "1" measure li unit "%" from 0 report li')
    write("in.csv", "id,炉乾燥質量,強熱後の質量 (g),li\nA,20,17,\nB,20,17,25\n")

    def run(*arguments):
        command = [sys.executable, "-m", "classifier", *arguments, "--lang", "en"]
        environment = os.environ | {"PYTHONUTF8": "1"}
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True)
        return done.stdout.decode()

    audit = run("audit", "in.csv", "--rules", "li.rules", "--format", "jsonl")
    assert '"values": {"li": 15}' in audit
    assert "li is reported as 25, but is 15 by the readings" in audit
    run("template", "t.xlsx")
    assert "強熱減量" in openpyxl.load_workbook(tmp_path / "t.xlsx").sheetnames
