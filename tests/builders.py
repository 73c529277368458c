"""Made-up inputs that several test modules share."""

import csv
import io
from pathlib import Path

import openpyxl

from classifier import load_standard, read_samples
from classifier.classification.classifier import Classifier
from classifier.language.loader import load_texts

TESTS = Path(__file__).parent
RULES = Path(__file__).parents[1] / "rules"
JGS = (RULES / "jgs0051.rules").read_text(encoding="utf-8")
HEAD = 'standard t "試験" edition "1"\n'
_STANDARD = load_standard()


def rules(text):
    return Classifier(
        load_texts({"t.rules": text if text.startswith(("standard", "#")) else HEAD + text})
    )


def edited(old, new):
    assert old in JGS
    return JGS.replace(old, new, 1)


def results(*paths, **options):
    return [_STANDARD.classify(sample) for sample in read_samples(*paths, **options)]


def codes(result):
    return [message.code for message in result.messages]


def workbook(*sheets, merges=(), formats=None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    for cells in merges:
        sheet.merge_cells(cells)
    for cell, number_format in (formats or {}).items():
        sheet[cell].number_format = number_format
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def tags(**children):
    return "".join(f"<{tag}>{text}</{tag}>" for tag, text in children.items())


def xml(root, body, encoding="cp932"):
    head = f'<?xml version="1.0" encoding="Shift_JIS"?>\r\n<!DOCTYPE {root} SYSTEM "X.DTD">\r\n'
    return f'{head}<{root} DTD_version="03">{body}</{root}>'.encode(encoding)


def data_sheet(kind, test, serial="001", name="P-1", encoding="cp932"):
    place = tags(
        地点名="B-1", フォルダ名="BRG0001", 試料番号=name, 試料連番=serial, 上端深度="2.15"
    )
    return xml(
        f"{kind}データシート情報", tags(標題情報=tags(位置情報=place), 試験情報=test), encoding
    )


def summary(*tests):
    head = tags(標題情報=tags(位置情報=tags(地点名="B-1", フォルダ名="BRG0001")))
    return xml("SOILTESTLIST", head + "".join(tags(試験情報=test) for test in tests))


def ags(**groups):
    key = ["LOCA_ID", "SAMP_TOP", "SAMP_REF", "SAMP_TYPE", "SAMP_ID", "SPEC_REF"]
    lines = []
    for group, (headings, *rows) in groups.items():
        lines += [["GROUP", group], ["HEADING", *key, *headings]]
        lines += [["DATA", "BH1", "1.50", "3", "B", "", *row] for row in rows] + [[]]
    return "".join(",".join(f'"{cell}"' for cell in line) + "\r\n" for line in lines)


def fill_in(path, *, keep_examples=False):
    """Gives each example an id of the user's, in its place or in a copy below."""
    if path.suffix == ".csv":
        heading, row = csv.reader(io.StringIO(path.read_text("utf-8-sig")))
        rows = [heading, *([row] if keep_examples else []), ["P-1", *row[1:]]]
        path.write_text("\n".join(map(",".join, rows)), "utf-8-sig")
        return
    book = openpyxl.load_workbook(path)
    for sheet in book:
        rows = list(sheet.values)[1:]
        if not keep_examples:
            sheet.delete_rows(2, len(rows))
        for name, *cells in rows:
            sheet.append([name.replace("例", "P"), *cells])
    book.save(path)


_LAYER_TAGS = {
    "1": ("地質区分", "深度", "地質名称1"),
    "2": ("土質岩種区分", "下端深度", "土質岩種区分1"),
    "3": ("岩石土区分", "下端深度", "岩石土名"),
    "4": ("工学的地質区分名現場土質名", "下端深度", "工学的地質区分名現場土質名"),
}


def boring_log(name, layers, more="", version="3.00"):
    """`layers` are pairs of a bottom and a field name."""
    tag, *parts = _LAYER_TAGS[version[0]]
    core = "".join(
        tags(
            **{
                tag: tags(
                    **{f"{tag}_{part}": text for part, text in zip(parts, layer, strict=True)}
                )
            }
        )
        for layer in layers
    )
    body = tags(標題情報=tags(ボーリング名=name), コア情報=core + more)
    head = '<?xml version="1.0" encoding="Shift_JIS"?>\n'
    return f'{head}<ボーリング情報 DTD_version="{version}">{body}</ボーリング情報>'.encode("cp932")


def drive(top, blows, length):
    return tags(
        標準貫入試験=tags(
            標準貫入試験_開始深度=top,
            標準貫入試験_合計打撃回数=blows,
            標準貫入試験_合計貫入量=length,
        )
    )


def water(depth, code="", remark=""):
    kind = tags(孔内水位_水位種別コード=code, 孔内水位_水位種別備考=remark)
    return tags(孔内水位=tags(孔内水位_孔内水位=depth) + kind)
