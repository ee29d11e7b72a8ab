"""Whatever is done to a set of tables, it is read or refused, and nothing else is raised."""

import csv
import random
import warnings

import pytest

import shoplab as sl
from tests.instances.samples import DATA, delimited
from tests.instances.tables.test_joining import MONDAY, SHOPS
from tests.instances.tables.test_layouts_of_tables import LAYOUTS

PLANT = {file.stem: file.read_text() for file in sorted((DATA / "plant").iterdir())}
SOURCES = [
    (PLANT, {"start_time": "2027-03-01 06:00"}),
    *((tables, options) for tables, options, _ in SHOPS.values()),
    *((tables, {}) for _, tables in LAYOUTS),
]
CELLS = [
    *(
        "",
        "-",
        "*",
        "0",
        "1",
        "-1",
        "0.5",
        "1e99",
        "50%",
        "x",
        "A",
        "Saw",
        "X|Y",
        "[]",
        "(",
        "M1(4)",
    ),
    *("06:00", "2027-03-02", "9999-12-31", "Mon", "Done", "Running", "5 min", "2 days", "1,5"),
]
HEADINGS = """job product step machine machines alternatives route duration time rate quantity count
    speed family after status from to date days every calendar due setup wait id name M1 p_i"""


def damaged(text, rng):
    rows = list(csv.reader(text.replace(" / ", "\n").splitlines()))
    row, column = rng.choice(rows), rng.randrange(len(rows[0]))
    match rng.randrange(6):
        case 0:
            rows[0][column] = rng.choice(HEADINGS.split())
        case 1:
            rows = [[*cells[:column], *cells[column + 1 :]] for cells in rows]
        case 2:
            rows = [
                [*rows[0], rng.choice(HEADINGS.split())],
                *([*r, rng.choice(CELLS)] for r in rows[1:]),
            ]
        case 3:
            rows.append(row)
        case _:
            row[column : column + 1] = [rng.choice(CELLS)]
    return delimited(rows)


@pytest.mark.parametrize("seed", range(3))
def test_damaged_tables(tmp_path, seed):
    rng = random.Random(seed)
    for number, (tables, options) in enumerate(SOURCES):
        (folder := tmp_path / str(number)).mkdir()
        chosen = rng.choice(list(tables))
        for name, text in tables.items():
            content = damaged(text, rng) if name == chosen else text.replace(" / ", "\n")
            (folder / f"{name}.csv").write_text(content, "utf-8")
        with warnings.catch_warnings(action="ignore", category=sl.InputWarning):
            try:
                outcome = sl.load(folder, **rng.choice([{}, MONDAY]) | options).n_jobs
            except sl.InputError as error:
                outcome = str(error).startswith(f"{folder}: ")
        assert outcome
