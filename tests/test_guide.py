"""Does in the workbench what the Japanese guide says.

A table after `<!-- table: NAME -->` is pasted. One after `<!-- gives: {...} -->` is what comes of it.
The guide keeps 「」 for words that are on the screen.
"""

import base64
import html
import json
import re
from pathlib import Path
from urllib.parse import unquote

import pytest

from classifier.audit.auditor import COUNTED
from classifier.explanation.naming import STATUSES
from classifier.output.views.check import KINDS
from classifier.text import say
from classifier.web.page import render_page
from classifier.web.workbench import Workbench

GUIDE = (Path(__file__).parents[1] / "docs" / "guide.ja.md").read_text(encoding="utf-8")
RULES = dict(re.findall(r"<!-- file: (\S+) -->\n```rules\n(.*?)```", GUIDE, re.DOTALL))


def marked_tables(kind):
    for mark, table in re.findall(rf"<!-- {kind}: (.*) -->\n((?:\|.*\n)+)", GUIDE):
        heading, _, *rows = (line[1:-1].split("|") for line in table.splitlines())
        yield mark, [[cell.strip() for cell in row] for row in (heading, *rows)]


PASTED = {name: "\n".join(map("\t".join, rows)) for name, rows in marked_tables("table")}
OUTCOMES = dict(marked_tables("gives"))


def ask(action, work, **details):
    request = {"action": action, "lang": "ja", "work": work, **details}
    answer = json.loads(Workbench().answer(json.dumps(request)))
    assert "error" not in answer, answer
    return answer


def under(rules):
    return {"standard": "office.rules", "rules": rules}


def work_of(steps):
    work = {"pasted": PASTED[steps["table"]]}
    work |= {key: steps[key] for key in ("columns", "defaults") if key in steps}
    if "rules" in steps:
        work |= under(RULES[steps["rules"]])
    if "correct" in steps:
        sample, field, text = steps["correct"]
        (key,) = re.findall(r'data-key="(.*?)"', ask("samples", work, search=sample)["html"])
        work["corrections"] = {unquote(key): {field: text}}
    return work


def results(work, is_audit=False):
    """By id, and then by the guide's headings."""
    lines = base64.b64decode(ask("results", work, kind="jsonl", audit=is_audit)["file"])
    return {
        record["id"]: {
            "試料番号": record["id"],
            "記号": record["symbol"] or "",
            "分類名": record["name"] or "",
            "状態": say(STATUSES[record["status"]], "ja"),
            "照合": say(COUNTED[record["verdict"]], "ja") if is_audit else None,
            "警告": "".join(m["text"] for m in record["messages"] if m["level"] == "warning"),
        }
        for record in map(json.loads, lines.splitlines())
    }


@pytest.mark.parametrize("mark", OUTCOMES)
def test_a_table_gives_what_the_guide_says(mark):
    steps, (heading, *rows) = json.loads(mark), OUTCOMES[mark]
    work = work_of(steps)
    found = results(work, is_audit="照合" in heading)
    for row in rows:
        said = {name: cell for name, cell in zip(heading, row, strict=True) if name != "理由"}
        assert said == {name: found[row[0]][name] for name in said}
    if "rules" in steps:
        checked = ask("checked", work, base="jgs0051")
        assert checked["is_sound"]
        if "changed" in steps:
            assert f"のうち {steps['changed']} 試料の分類が変わります" in checked["html"]


def test_no_example_goes_untried():
    steps = list(map(json.loads, OUTCOMES))
    assert {each["table"] for each in steps} == set(PASTED)
    assert {each["rules"] for each in steps if "rules" in each} == set(RULES)
    assert GUIDE.count("\n| 試料番号 |") == len(PASTED) + len(OUTCOMES)
    assert GUIDE.count("```") == 2 * len(RULES)


def test_the_odd_heading_needs_to_be_chosen():
    assert results({"pasted": PASTED["odd"]})["Q-1"]["状態"] == "試験不足"


def test_editing_the_starting_amendment_gives_the_three_lines():
    start = ask("amendment", {}, base="jgs0051")["text"]
    edited = start.replace("# replace threshold B線 = 50", "replace threshold B線 = 55")
    statements = filter(None, (line.partition("#")[0].strip() for line in edited.splitlines()))
    this_year = re.compile(r'edition "\d+"')
    assert (
        this_year.sub("", "\n".join(statements)) == this_year.sub("", RULES["office.rules"]).strip()
    )


def test_the_conditions_and_names_of_the_quick_reference_load():
    conditions, names = GUIDE.partition("### 早見表")[2].split("すべての文は")[0].split("| 項目 |")
    tests = re.findall("`(.*?)`", conditions)
    tests += [f"{name} is missing" for name in re.findall("`(.*?)`", names)]
    assert len(tests) > 20
    notes = "".join(f'note n{number} if {test} "例"\n' for number, test in enumerate(tests))
    ask("syntax", under(RULES["office.rules"] + notes))


def test_every_label_in_brackets_is_on_the_screen():
    work = {"pasted": PASTED["site"]}
    screens = [render_page("ja", "", "")]
    screens += [ask(action, work)["html"] for action in ("samples", "reading", "site_fields")]
    shown = {html.unescape(text).strip() for text in re.findall(">([^<>]+)<", "".join(screens))}
    shown |= {say(text, "ja") for texts in (STATUSES, COUNTED, KINDS) for text in texts.values()}
    assert set(re.findall("「(.*?)」", GUIDE)) - shown == set()


def test_the_page_shows_the_guide_without_its_marks():
    shown = ask("guide", {})["html"]
    assert shown.count("<table>") == GUIDE.count("\n|---")
    assert not re.search(r"&lt;!--|\*\*|\]\(", shown)
