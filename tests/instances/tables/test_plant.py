"""The plant of the examples, in every form, against the same plant stated in code."""

import csv
from datetime import datetime

import pandas as pd
import pytest

import shoplab as sl
from tests.instances.samples import DATA, workbook
from tests.support.commands import shoplab

PLANT, START = DATA / "plant", datetime(2027, 3, 1, 6)


def stated():
    def weekdays(hours, closed=()):
        return sl.Calendar(
            [(1440 * day, 1440 * day + 60 * hours) for day in range(5)], 7 * 1440, closed
        )

    return sl.Instance.job_shop(
        [
            [{"Saw": 390, "Laser": 210}, ("Booth", 180)],
            [{"Saw": 330, "Laser": 180}, ("Booth", 240)],
            [{"Saw": 510, "Laser": 270}, ("Booth", 240)],
            [("Bench", 240), ("Booth", 120)],
        ],
        due=[600, 720, 1680, 1800],
        weights=[1, 2, 1, 3],
        families=["Red", "White", "White", "Red"],
        setups={"Booth": {("Red", "White"): 90, ("White", "Red"): 30}},
        calendars={
            "Saw": weekdays(8),
            "Laser": weekdays(8, [(240, 360)]),
            "Booth": weekdays(12),
            "Bench": weekdays(8),
        },
        lags=[[60, 0], [0, 0], [60, 0], [0, 0]],
        precedences=[(0, 3)],
    )


def test_every_form_is_the_same_plant(read):
    sheets = {
        file.stem: list(csv.reader(file.read_text().splitlines())) for file in PLANT.iterdir()
    }
    frames = {file.stem: pd.read_csv(file) for file in PLANT.iterdir()}
    assert sl.load(PLANT, start_time=START) == stated()
    assert sl.load(frames, start_time=START) == stated()
    assert read(workbook(**sheets), start_time=START) == stated()
    unnamed = {
        name if name == "downtime" else f"Sheet{at}": rows
        for at, (name, rows) in enumerate(sheets.items())
    }
    assert read(workbook(**unnamed), start_time=START) == stated()


@pytest.mark.parametrize(
    ("objective", "value"),
    [
        ("tardiness", 480),
        ("makespan", 1980),
        ("flow-time", 9000),
        ("late-jobs", 2),
        ("max-tardiness", 180),
    ],
)
def test_its_optima(objective, value):
    instance = sl.load(PLANT, start_time=START, objective=objective)
    result = sl.solve(instance, "cpsat", workers=1, time_limit=120)
    assert (result.value, result.status) == (value, "optimal")


def test_descriptions_and_step_labels_travel():
    descriptions = sl.load(PLANT, start_time=START).descriptions
    assert descriptions.step_labels == ("10", "20") * 4
    assert descriptions.of_jobs["product"] == ("Frame", "Panel", "Frame", "Cabinet")


@pytest.mark.parametrize("name", ["plant.xlsx", "plant"])
def test_the_template_needs_no_flags_and_is_never_overwritten(tmp_path, name):
    assert shoplab("template", tmp_path / name).returncode == 0
    instance = sl.load(tmp_path / name)
    assert instance.options == stated().options
    assert instance.calendars["Saw"].closed == ((25 * 1440 - 360, 29 * 1440 - 360),)
    assert instance.descriptions.of_jobs["customer"][0] == "Alder Cycles"
    assert shoplab("template", tmp_path / name).returncode == 2


def test_a_table_of_the_input_folder_is_never_overwritten(tmp_path):
    shoplab("template", tmp_path / "plant")
    done = shoplab("convert", tmp_path / "plant", tmp_path / "plant" / "orders.csv", "--lossy")
    assert "never overwritten" in done.stderr
