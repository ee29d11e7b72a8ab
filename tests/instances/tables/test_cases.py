"""Files in the shapes that users bring, each with its right outcome."""

import re
import shlex

import pytest

import shoplab as sl
from tests.support.commands import shoplab
from tests.support.folders import ROOT

CASES = ROOT / "tests" / "fixtures" / "cases"


def optimum(instance):
    result = sl.solve(instance, "cpsat", workers=1, time_limit=120)
    assert result.status == "optimal"
    return result.value


@pytest.mark.parametrize(
    ("file", "options", "value"),
    [
        ("numbered-jobs.csv", {}, 26),
        ("two-sheets.xlsx", {}, 13),
        ("two-sheets.xlsx", {"sheet": "Processing Time"}, 13),
        ("two-sheets.xlsx", {"sheet": "Machines Sequence"}, 13),
        ("three-sheets.xlsx", {"columns": {"weight": "priority"}}, 8),
        ("two-matrices", {}, 13),
        ("route-in-a-cell.csv", {}, 13),
        ("task-table.txt", {}, 13),
        ("jobs-in-columns.csv", {}, 11),
        (
            "row-per-component.csv",
            {"columns": {"duration": "Capacidade Alocada"}, "ignore": "Componente"},
            5.5,
        ),
        ("machine-count.csv", {}, 8),
        ("machine-list.csv", {}, 8),
        ("downtime-sheet.xlsx", {}, 17),
        ("downtime-sheet.xlsx", {"sheet": "Operations"}, 17),
        ("downtime-sheet.xlsx", {"ignore": "Downtime"}, 12),
        ("predecessors.csv", {}, 13),
        ("transport.csv", {}, 15),
        ("status.csv", {}, 5),
        ("erp-export.xlsx", {"mapping": CASES.parent / "mapping-1.toml"}, 7.5),
    ],
)
def test_optimum(file, options, value):
    assert optimum(sl.load(CASES / file, **options)) == value


@pytest.mark.parametrize(
    ("file", "cause", "never"),
    [
        ("oven-items.csv", "not a flow shop", "--column machines"),
        ("routing-elsewhere.csv", "'Routing_ID' (0, 1, 2) refers to routings", "flow shop"),
        (
            "repeated-step.xlsx",
            "'PLATE' has step 1 twice on 'TESTERE', with different times",
            "alternative",
        ),
        (
            "no-times.xlsx",
            "no column holds the duration; the columns are '工單編號'",
            "duration=產品類型",
        ),
        ("per-piece.csv", "no column holds the quantities", "duration="),
        ("erp-export.xlsx", "'JobId*' (1, 2) of the operations matches no name", "duration="),
        ("two-matrices/times.csv", "no table gives their machines", "duration="),
        ("two-matrices/routing.csv", "like a route without its times", "duration="),
        ("operator.csv", "suggests operators", "alternative"),
        ("fixed-start.csv", "suggests fixed starts", "release"),
        ("earliness.csv", "suggests earliness penalties", "weight="),
        ("hard-deadline.csv", "beside the due date 'Due Date', suggests hard deadlines", "due="),
        ("batch.csv", "suggests batching", "alternative"),
    ],
)
def test_refusal(file, cause, never):
    with pytest.raises(sl.InputError, match=re.escape(cause)) as refusal:
        sl.load(CASES / file)
    assert never not in str(refusal.value)


@pytest.mark.parametrize(
    ("file", "example"),
    [("operator.csv", "operator_pool"), ("hard-deadline.csv", "hard_deadlines")],
)
def test_an_unsupported_rule_points_to_the_model(file, example):
    with pytest.raises(sl.UnsupportedError, match=f"CpSatModel, as examples/{example}.py"):
        sl.load(CASES / file)


def test_one_round_of_questions_ends_in_a_command_that_works(stored):
    text = "Order,Machine,Minutes,Priority,Operator,Cost\nA,Saw,3,2,Ann,7\nB,Saw,4,1,Bob,9\n"
    refusal = shoplab("convert", stored(text, "week 9.csv")).stderr
    assert "3 points are open" in refusal
    assert "'Operator' ('Ann', 'Bob')" in refusal
    _, _, *arguments = shlex.split(re.search(r"shoplab solve .*", refusal)[0])
    done = shoplab("convert", *arguments)
    assert done.returncode == 0
    assert re.search(r"Warning: .*Not used: 'Cost' \(7, 9\)", done.stderr)
    assert "Warning" not in shoplab("convert", *arguments, "--ignore", "Cost").stderr
