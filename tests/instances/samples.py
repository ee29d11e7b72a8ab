"""The planner's samples, and ways to write them again."""

import csv
import io
import zipfile
from datetime import datetime

import openpyxl

import shoplab as sl
from tests.support.folders import ROOT

DATA = ROOT / "examples" / "data"
START = datetime(2027, 3, 1, 8)
DATED = {"start_time": "2027-03-01 08:00", "unit": "hours"}
SAMPLES = {"orders": {}, "line": {}, "oven": {}, "dated": DATED}


def sample(name):
    return sl.load(DATA / f"{name}.csv", **SAMPLES[name])


def sample_rows(name):
    return list(csv.reader((DATA / f"{name}.csv").read_text().splitlines()))


def delimited(rows, separator=",", **dialect):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator, **dialect).writerows(rows)
    return buffer.getvalue()


def workbook(change=None, **sheets):
    """The bytes of a workbook with these rows on its sheets, after `change(first sheet)`."""
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if change:
        change(book.worksheets[0])
    book.save(buffer)
    return buffer.getvalue()


def repacked(change):
    """A small workbook whose sheet's XML has been changed."""
    source = zipfile.ZipFile(io.BytesIO(workbook(Plan=[["job", "duration"], ["A", 1]])))
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in source.namelist():
            part = source.read(name)
            archive.writestr(name, change(part) if name.endswith("sheet1.xml") else part)
    return buffer.getvalue()


def content(instance):
    """The problem under its names, whatever the order of jobs and machines."""
    machines = list(map(str, instance.machine_names))
    return {
        str(name): ([(machines[machine], time) for machine, time in route], *data)
        for name, route, *data in zip(
            instance.job_names,
            instance.routes,
            instance.due,
            instance.weights,
            instance.release,
            strict=True,
        )
    }
