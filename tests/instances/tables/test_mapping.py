import re
import tomllib

import pytest

import shoplab as sl
from tests.instances.samples import DATA
from tests.instances.tables.test_cases import CASES
from tests.support.commands import shoplab

WEEK = "Ref,Where,Minutes,Urgency,Stand\nA,Saw,3,High,40\nB,Saw,4,Low,10\nC,Saw,{},High,10\n"


def test_an_export_is_explained_once(stored, tmp_path):
    mapping = tmp_path / "mapping.toml"
    done = shoplab(
        "inspect", stored(WEEK.format(5), "week1.csv"), "--column", "job=Ref", "--out", mapping
    )
    assert (done.returncode, "Not ready to solve" in done.stdout) == (0, True)
    assert tomllib.loads(mapping.read_text())["tables"]["week1"]["columns"]["Ref"] == "job"
    text = mapping.read_text().replace('"describe"', '"machine"')
    for heading, role in (("Minutes", "duration"), ("Urgency", "weight"), ("Stand", "status")):
        text = text.replace(f'# "{heading}" = "ignore"', f'"{heading}" = "{role}"')
    mapping.write_text(
        text
        + "[tables.week1.values]\nUrgency = { high = 3, low = 1 }\n"
        + 'Stand = { 40 = "completed", 10 = "open" }'
    )
    later = sl.load(stored(WEEK.format(7), "week2.csv"), mapping=mapping)
    assert (later.job_names, later.weights, later.routes[1]) == (("B", "C"), (1, 3), ((0, 7),))
    assert shoplab("convert", tmp_path / "week2.csv", "--mapping", mapping).returncode == 0
    assert "exists already" in shoplab("inspect", tmp_path / "week2.csv", "--out", mapping).stderr


@pytest.mark.parametrize(
    ("source", "flags"),
    [
        (DATA / "plant", ["--start-time", "2027-03-01 06:00", "--then", "makespan"]),
        (DATA / "line.csv", []),
        (CASES / "three-sheets.xlsx", ["--column", "weight=priority"]),
        (CASES / "route-in-a-cell.csv", []),
        (CASES / "jobs-in-columns.csv", []),
        (CASES / "downtime-sheet.xlsx", ["--ignore", "Downtime"]),
        (CASES / "erp-export.xlsx", ["--mapping", CASES.parent / "mapping-1.toml"]),
    ],
)
def test_a_written_mapping_stands_for_the_flags(tmp_path, source, flags):
    assert shoplab("inspect", source, *flags, "--out", tmp_path / "m.toml").returncode == 0
    mapped = shoplab("convert", source, "--mapping", tmp_path / "m.toml")
    assert (mapped.returncode, mapped.stdout) == (0, shoplab("convert", source, *flags).stdout)


@pytest.mark.parametrize(
    "file", ["operator.csv", "hard-deadline.csv", "oven-items.csv", "two-matrices/times.csv"]
)
def test_an_unedited_mapping_settles_nothing(tmp_path, file):
    shoplab("inspect", CASES / file, "--out", tmp_path / "m.toml")
    with pytest.raises(sl.InputError):
        sl.load(CASES / file, mapping=tmp_path / "m.toml")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("format = 2", "has format 2"),
        ("units = 'h'", "Did you mean unit"),
        ("per_piece = 'yes'", "expected true or false"),
        ("[tables", "is not valid TOML"),
        ("[tables.a]\nkind = 'order'", "Did you mean orders"),
        ("[tables.a.columns]\ndue = 'dew'", "'due' is given as 'dew'"),
        ("[tables.a.columns]\nTermin = 'due'", "no column is headed so"),
        ("[tables.a]\n[tables.b]", "the mapping has a table 'a'"),
    ],
)
def test_a_wrong_mapping_is_refused(stored, text, message):
    with pytest.raises(sl.InputError, match=re.escape(message)):
        sl.load(DATA / "oven.csv", mapping=stored(text, "m.toml"))
