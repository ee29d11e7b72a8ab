"""Cells, against ECMA-376: the workbooks here are written as XML, without a library."""

import io
import zipfile
from datetime import date, datetime, timedelta
from pathlib import Path

import openpyxl
import pytest

import shoplab as sl
from shoplab.instances.decoding import decode
from shoplab.instances.tables.cells.unreadable import NO_SUCH_DATE, UNCALCULATED
from shoplab.instances.tables.sources.workbook import read_sheets
from tests.instances.samples import workbook

CASES = Path(__file__).parents[1] / "fixtures" / "cases"
MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
PENDING = '<calcPr fullCalcOnLoad="true"/>'


def relationships(**targets):
    items = (
        f'<Relationship Id="{k}" Type="{OFFICE}/{k}" Target="{v}"/>' for k, v in targets.items()
    )
    return f"<Relationships>{''.join(items)}</Relationships>"


def package(rows, *, settings="", strings="", style=0, after=""):
    """Its parts have unusual names. `style` is the number or the code of style 1's format."""
    custom = isinstance(style, str)
    formats = f"<numFmts><numFmt numFmtId='164' formatCode='{style}'/></numFmts>" * custom
    styles = f'<cellXfs><xf/><xf numFmtId="{164 if custom else style}"/></cellXfs>'
    sheets = '<sheets><sheet name="S" r:id="worksheet"/></sheets>'
    parts = {
        "[Content_Types].xml": "<Types/>",
        "_rels/.rels": relationships(officeDocument="/b/book.xml"),
        "b/book.xml": f'<workbook {MAIN} xmlns:r="{OFFICE}">{sheets}{settings}</workbook>',
        "b/_rels/book.xml.rels": relationships(
            worksheet="../a%20sheet.xml", styles="looks.xml", sharedStrings="text.xml"
        ),
        "A Sheet.xml": f"<worksheet {MAIN}><sheetData>{rows}</sheetData>{after}</worksheet>",
        "b/looks.xml": f"<styleSheet {MAIN}>{formats}{styles}</styleSheet>",
        "b/text.xml": f"<sst {MAIN}>{strings}</sst>",
    }
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return buffer.getvalue()


def sheet(*cells, **options):
    return read_sheets(package("".join(f"<row>{cell}</row>" for cell in cells), **options))["S"]


def column(*cells, **options):
    return [row[0] if row else "" for row in sheet(*cells, **options).grid.rows]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("formulas-saved-as-zero", "row 3, column 'duration': .*never calculated"),
        ("formulas-without-values", "row 2, column 'due': .*never calculated"),
        ("error-cells", "row 3, column 'machine': the cell holds the error #N/A"),
    ],
)
def test_cells_without_a_value_are_refused(name, message):
    with pytest.raises(sl.InputError, match=message):
        sl.load(CASES / f"{name}.xlsx")


def test_east_asian_dates_are_dates():
    path = CASES / "east-asian-dates.xlsx"
    assert sl.load(path, start_time="2027-03-01 08:00", unit="hours").due == (16, 16)
    with pytest.raises(sl.InputError, match="--start-time"):
        sl.load(path)


def test_strict_open_xml():
    assert sl.load(CASES / "strict-open-xml.xlsx") == sl.Instance.single_machine([4, 3])


@pytest.mark.parametrize(
    "cell",
    [
        "<c><f>1+1</f></c>",
        "<c>\n <f>1+1</f>\n <v/>\n</c>",
        '<c t="str"><f>B1</f></c>',
        '<c t="n"><f t="shared" si="0"/><v></v></c>',
        '<c t="e"><f>B1</f></c>',
    ],
)
def test_a_formula_without_a_value(cell):
    assert column(cell) == [UNCALCULATED]


@pytest.mark.parametrize(
    "cell",
    ["<c><f>B1</f><v>0</v></c>", '<c t="str"><f>B1</f><v/></c>', '<c t="b"><f>B1</f><v>0</v></c>'],
)
def test_a_placeholder_is_told_from_a_value_by_the_wish_to_calculate(cell):
    assert column(cell, settings=PENDING) == [UNCALCULATED]
    assert column(cell, after='<sheetCalcPr fullCalcOnLoad="1"/>') == [UNCALCULATED]
    assert UNCALCULATED not in column(cell)
    assert "every formula is saved as 0" in sheet(cell).notes[0]


def test_a_zero_among_calculated_values_is_a_value():
    cells = ("<c><f>B1</f><v>0</v></c>", "<c><f>B2</f><v>4</v></c>")
    assert column(*cells) == column(*cells, settings=PENDING) == [0, 4]
    assert not sheet(*cells).notes
    assert sheet(*cells, settings=PENDING).notes[0].startswith("Warning: ")
    manual = '<calcPr calcMode="manual" calcOnSave="0"/>'
    assert "out of date" in sheet(*cells, settings=manual).notes[0]


def test_an_array_formula_covers_its_area():
    first = '<c><f t="array" ref="A1:A3">B1:B3</f><v>0</v></c>'
    assert column(first, "<c><v>0</v></c>", settings=PENDING) == [UNCALCULATED] * 3


def test_a_heading_needs_a_value(read):
    with pytest.raises(sl.InputError, match=r"row 1, column C: .*never calculated"):
        read(workbook(Plan=[["job", "duration", "=Z1"], ["A", 1, 5]]))


def test_an_error_in_a_text_file_is_warned_of(read):
    with pytest.warns(sl.InputWarning, match="'#NV' is taken as a name"):
        read("job,machine,duration\nA,#NV,3\n")


DAY, EVENING = date(2027, 3, 1), datetime(2027, 3, 1, 18)


@pytest.mark.parametrize(
    ("styles", "stored", "meant"),
    [
        ([*range(14, 18), *range(27, 32), 34, 35, 36, *range(50, 59), 71, 81], 46447, DAY),
        (['yyyy"年"m"月"d"日"', "[$-411]ge.m.d", "[$-F800]dddd\\,\\ mmmm\\ dd", "mmm"], 46447, DAY),
        ([14, 22, 31, 20, 77, "d/m/yy h:mm AM/PM"], 46447.75, EVENING),
        ([22, "yyyy-mm-dd hh:mm:ss.000"], 46447, datetime(2027, 3, 1)),
        ([18, 21, 32, 33, 34, 45, 46, 47, 55, 75, "mm:ss.0"], 0.0625, timedelta(minutes=90)),
        ([20, 46, 79, "[h]:mm", "[mm]", "[Red][hh]:mm;@"], 1.25, timedelta(hours=30)),
        ([0, 2, 11, 49, '0 "days"', "0.0\\h", "[Red]0", "0.00E+00", "General", "0 d"], 3, 3),
        (["#,##0 [$DM-407]", "_(* #,##0_)", 'General" h"', "G/標準", "Standard"], 3, 3),
        ([14], 59, date(1900, 2, 28)),
        ([14], 1e12, NO_SUCH_DATE),
        ([14], -1, NO_SUCH_DATE),
    ],
)
def test_number_formats(styles, stored, meant):
    for style in styles:
        assert column(f'<c s="1"><v>{stored}</v></c>', style=style) == [meant], style


def test_dates_from_1904():
    settings = '<workbookPr date1904="true"/>'
    assert column('<c s="1"><v>44985</v></c>', style=14, settings=settings) == [DAY]


@pytest.mark.parametrize(
    ("style", "stored", "meant"),
    [
        (14, "2027-03-01", DAY),
        (14, "2027-03-01T00:00:00Z", DAY),
        (22, "2027-03-01T17:59:59.9999997", EVENING),
        (20, "01:30:00.000", timedelta(minutes=90)),
        (46, "1899-12-31T06:00:00", timedelta(hours=30)),
    ],
)
def test_iso_dates(style, stored, meant):
    assert column(f'<c t="d" s="1"><v>{stored}</v></c>', style=style) == [meant]


def test_text_in_all_its_forms():
    item = "<r><t>a_x000D_</t></r><r><t>_x005F_x0041__xD83D__xDE00_</t></r><rPh><t>guide</t></rPh>"
    cells = ['<c t="s"><v>0</v></c>', f'<c t="inlineStr"><is>{item}</is></c>']
    assert column(*cells, strings=f"<si>{item}</si>") == ["a\r_x0041_😀"] * 2
    assert column('<c t="str"><f>B1</f><v>a_x0009_b</v></c>') == ["a\tb"]


def test_text_like_an_escape_survives_saving(tmp_path):
    sl.instances.save(sl.Instance.single_machine([1], job_names=["a_x0041_"]), tmp_path / "a.xlsx")
    assert sl.load(tmp_path / "a.xlsx").job_names == ("a_x0041_",)


def test_references_may_be_left_out_or_leave_gaps():
    rows = '<row r="2"><c r="B2"><v>1</v></c><c/><c><v>2</v></c></row><row><c><v>3</v></c></row>'
    assert read_sheets(package(rows))["S"].grid.rows == [[], ["", 1, "", 2], [3]]


def test_every_sheet_is_given_as_openpyxl_reads_it():
    def hide(first):
        first.sheet_state = "hidden"

    rows = [[f"job <{row}>", row, row / 8, EVENING + timedelta(hours=row)] for row in range(500)]
    data = workbook(hide, Old=rows[:3], New=rows)
    sheets = read_sheets(data)
    assert {name: item.hidden for name, item in sheets.items()} == {"Old": True, "New": False}
    for theirs in openpyxl.load_workbook(io.BytesIO(data)):
        assert sheets[theirs.title].grid.rows == list(map(list, theirs.values))


def test_a_damaged_sheet_is_named(read):
    with pytest.raises(sl.InputError, match="sheet 'S' is damaged"):
        read(package('<row><c t="s"><v>7</v></c></row>'))


def test_polish_names_are_read_with_a_warning():
    with pytest.warns(sl.InputWarning, match="guess: read as cp1250. If 'Łożysko' looks wrong"):
        instance = sl.load(CASES / "polish-cp1250.csv")
    assert instance.machine_names == ("Frezarka", "Tokarka ściernica")


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Hřídel,Frézka,Svařování,Lakovna č. 2", "cp1250"),
        ("Taşlama,Dişli,Işık,Yağlama", "cp1254"),  # noqa: RUF001
        ("Pièce,Ébavurage,Contrôle,Façonnage", "cp1252"),
        ("Drejebænk,Støbning,Slibning på bånd", "cp1252"),
        ("Cut,£5,3 m³,Rohr Ø20", "cp1252"),
        ("Säge,Piñón,Contrôle", "cp1252"),
        ("旋盤加工,フライス盤,組立ライン,検査", "cp932"),
    ],
)
def test_code_pages(text, encoding):
    assert decode(text.encode(encoding))[0] == text
