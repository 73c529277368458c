"""The dates in the heading of a report's pages."""

import re
from datetime import date, datetime
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from classifier.output.report.dates import merge_dates

SEPTEMBER_28 = [
    "2024-09-28",
    "2024/9/28",
    "2024.9.28",
    "20240928",
    "2024年9月28日",
    "2024 年 9 月 28 日",
    "2024年9月28日（土）",
    "２０２４／９／２８",
    "２０２４－０９－２８",
    "令和6年9月28日",
    "令和　６年　９月２８日",
    "㋿6年9月28日",
    "R6.9.28",
    "r06/09/28",
    "Ｒ６．９．２８",
    "R060928",
    "2024-09-28 14:30:00",
    "2024-09-28T14:30",
]


@pytest.mark.parametrize("day", SEPTEMBER_28)
def test_each_spelling_has_its_place_among_the_others(day):
    assert merge_dates(["2024/10/2", day, "H36.9.29"]) == [f"{day}～2024/10/2"]
    assert merge_dates([day, "20240927"]) == [f"20240927～{day}"]


def test_one_day_in_many_spellings_is_one_date():
    assert merge_dates(SEPTEMBER_28) == ["2024-09-28"]


@pytest.mark.parametrize(
    ("cells", "period"),
    [
        (["令和元年5月1日", "平成31年4月30日"], "平成31年4月30日～令和元年5月1日"),
        (["平成元年1月8日", "S64.1.7", "1989-01-08"], "S64.1.7～平成元年1月8日"),
        (["2024/9/28～10/2"], "2024/9/28～10/2"),
        (["2024/9/28、10/2"], "2024/9/28、10/2"),
        (["2024/10/2～2024/9/28"], "2024/9/28～2024/10/2"),
        (["2024/9/30", "2024/9/28～10/2"], "2024/9/28～2024/10/2"),
        (["令和6年9月28日〜30日", "R6.8.1"], "R6.8.1～令和6年9月30日"),
        (["2024-09-28 - 2024-10-02", "2024-10-10"], "2024-09-28～2024-10-10"),
        (["20240928-20241002", "2024/9/1"], "2024/9/1～20241002"),
        (["2024年9月28日から10月2日", "2024/9/1"], "2024/9/1～2024年10月2日"),
        (["2024/9/28,29,10/2", "2024/9/28\n2024/10/1"], "2024/9/28～2024/10/2"),
    ],
)
def test_eras_and_ranges(cells, period):
    assert merge_dates(cells) == [period]


@pytest.mark.parametrize(
    "text",
    [
        "不明",
        "9/10/24",
        "9月30日",
        "2024年11月",
        "2024/2/30",
        "2024/13/1",
        "2024/11/123",
        "2024-11-01-2",
        "2024/11/1 10",
        "R0.9.28",
        "45563",
        "12340101",
        "2024/11/1頃",
        "2024/11/1～",
        "2024/12/28～1/5",
        "2024/11/1," * 10_000,
    ],
    ids=lambda text: text[:15],
)
def test_what_is_not_understood_stands_beside_the_period(text):
    assert merge_dates(["2024/10/2", text, "2024/9/28"]) == ["2024/9/28～2024/10/2", text]
    assert merge_dates([text, "未定"]) == [text, "未定"]


FORMS = "{y}/{m}/{d}", "{y}-{m:02}-{d:02}", "{y}{m:02}{d:02}", "令和{r}年{m}月{d}日", "R{r}.{m}.{d}"
DAYS = st.dates(date(2019, 5, 1), date(2040, 1, 1))


@given(st.dictionaries(DAYS, st.sampled_from(FORMS), min_size=2))
def test_a_period_runs_from_the_first_day_to_the_last(forms):
    written = {
        day: form.format(y=day.year, r=day.year - 2018, m=day.month, d=day.day)
        for day, form in forms.items()
    }
    period = f"{written[min(written)]}～{written[max(written)]}"
    assert merge_dates(list(written.values())) == [period]


def heading_date(soilclass, path, lang="en"):
    soilclass("report", path, "--parts", "summary", "-o", "r.html", "--lang", lang)
    return re.findall("<dd>(.*?)</dd>", Path("r.html").read_text(encoding="utf-8"))[1]


@pytest.mark.parametrize(
    ("dates", "lang", "shown"),
    [
        (["2024/10/2", "2024/9/28"], "en", "2024/9/28～2024/10/2"),
        (["2024/10/2", "不明", "R6.9.28", ""], "ja", "R6.9.28～2024/10/2、不明"),
        (["spring", "autumn", "winter"], "en", "spring, autumn and others"),
    ],
)
def test_the_heading_of_a_report(soilclass, write, dates, lang, shown):
    rows = "".join(f"P-{number},{day},99\n" for number, day in enumerate(dates))
    assert heading_date(soilclass, write("t.csv", "id,試験年月日,sand\n" + rows), lang) == shown


def test_date_cells_of_a_workbook_among_text_and_numbers(soilclass, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["id", "試験年月日", "sand"])
    for number, day in enumerate(
        ["2024/10/2", date(2024, 9, 28), datetime(2024, 10, 1, 9), 20241003]
    ):
        book.active.append([f"P-{number}", day, 99])
    book.save(tmp_path / "t.xlsx")
    assert heading_date(soilclass, tmp_path / "t.xlsx") == "2024-09-28～20241003"


def test_months_make_a_period():
    cells = ["2024-10", "令和6年11月", "2024/9", "2024-13"]
    assert merge_dates(cells) == ["2024/9～令和6年11月", "2024-13"]
