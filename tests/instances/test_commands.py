import json
import os
import subprocess

import pytest

import shoplab as sl
from shoplab.instances.layouts.document import from_dict
from tests.instances.samples import DATA, sample
from tests.support.commands import command_line, shoplab


def listed(*filters):
    return [item["name"] for item in json.loads(shoplab("instances", *filters, "--json").stdout)]


def test_instances_lists_and_filters(monkeypatch, tmp_path):
    assert len(listed()) == len(shoplab("instances").stdout.splitlines()) - 1 == 2519
    assert listed("ft", "--jobs", "7-", "--machines", 10) == ["ft10"]
    assert len(listed("--shop", "flow-shop", "--objective", "makespan", "--rule", "none")) == 120
    assert len(listed("hurink", "--rule", "setups")) == 20
    assert "ta41" in set(listed("ta*", "--open")) - set(listed("--optimal"))
    monkeypatch.delenv("SHOPLAB_DATA", raising=False)
    monkeypatch.setenv("SHOPLAB_CACHE", str(tmp_path))
    assert listed("--offline") == listed("ta*", "ta*-flow-time")


def test_generate_writes_what_load_reads(tmp_path):
    printed = shoplab("generate", "flow-shop", "--jobs", 3, "--seed", 5, "--param", "release=true")
    expected = sl.instances.generate("flow-shop", 3, seed=5, release=True)
    assert from_dict(json.loads(printed.stdout)) == expected
    shoplab("generate", "three-stage", "--jobs", 4, "--count", 2, "--out", tmp_path, "--to", "csv")
    assert list(map(sl.load, sorted(tmp_path.glob("*.csv")))) == [
        sl.instances.three_stage_flow_shop(4, seed=seed) for seed in (0, 1)
    ]


def test_every_reading_flag_reaches_the_reader(stored, tmp_path):
    text = "Los;Anlage;Takt;Qty;due\nÅ;X;1,250;5;02/03/2027 08:00\n"
    done = shoplab(
        *("convert", stored(text.encode("cp850")), "--out", tmp_path / "copy.json"),
        *("--column", "job=Los", "--column", "machine=Anlage", "--column", "duration=Takt"),
        *("--ignore", "Qty", "--decimal", ",", "--encoding", "cp850", "--day-first"),
        *("--start-time", "2027-03-01 08:00", "--unit", "hours", "--objective", "makespan"),
    )
    assert "Ignored columns: 'Qty'" in done.stderr
    copy = sl.load(tmp_path / "copy.json")
    assert copy == sl.Instance.single_machine([1.25], due=[24], objective="makespan")
    assert copy.job_names == ("Å",)


@pytest.mark.parametrize(
    ("words", "stream"),
    [(["convert", "--to", "csv"], "stdout"), (["convert", "--column", "job=Wał"], "stderr")],
)
def test_redirected_output_keeps_every_letter_under_a_code_page(stored, words, stream):
    source = stored("job,machine,duration\nWał,旋盤,3\n")
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run(
        command_line(*words, source), env=environment, capture_output=True, check=False
    )
    assert "Wał" in getattr(done, stream).decode()


def test_redirected_data_get_no_escapes(stored):
    instance = sl.Instance.single_machine([1], job_names=["A\x85B\x7f"])
    sl.instances.save(instance, source := stored("", "shop.json"))
    assert "A\x85B\x7f" in shoplab("convert", source, "--to", "csv").stdout


def test_generate_makes_a_plant():
    printed = shoplab(
        "generate", "plant", "--param", "lags=false", "--param", "hidden-schedule=yes"
    )
    expected = sl.instances.generate("plant", lags=False, hidden_schedule=True)
    assert from_dict(json.loads(printed.stdout)) == expected


def test_convert_never_overwrites_its_input(stored, tmp_path):
    source = stored((DATA / "line.csv").read_text(), "line.csv")
    assert shoplab("convert", source, source).returncode == 2
    assert shoplab("convert", source, tmp_path / "line.xlsx").returncode == 0
    assert sl.load(tmp_path / "line.xlsx") == sl.load(source) == sample("line")


def test_published_values_stand_beside_catalogue_names_only(tmp_path):
    shoplab("convert", "ta01", tmp_path / "ta01.txt")
    assert "1231" in shoplab("solve", "ta01", "--method", "spt").stdout
    assert "1231" not in shoplab("solve", tmp_path / "ta01.txt", "--method", "spt").stdout


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["instances", "fy10"], "Did you mean"),
        (["instances", "--jobs", "many"], "expected a number"),
        (["generate", "jobshop"], "Did you mean job-shop"),
        (["generate", "job-shop", "--count", 2], "--count needs --out"),
        (["generate", "classed", "--param", "tau=1"], "expected one of f_coop, f_div"),
        (["generate", "job-shop", "--param", "release=maybe"], "expected true or false"),
        (["convert", "ta01", "--to", "xlsx"], "needs a file"),
        (["convert", "ta01", "--to", "taillard-flow-shop"], "cannot hold"),
    ],
)
def test_bad_usage_has_exit_status_2(words, cause):
    done = shoplab(*words)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr
