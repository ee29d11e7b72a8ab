import json
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings

import shoplab as sl
from shoplab.instances import save
from shoplab.instances.layouts.document import from_dict, to_dict
from shoplab.instances.layouts.recognition import FORMATS
from tests.instances.layout_samples import DUE_FLOW_SHOP, FLOW_SHOP, JOB_SHOP, ONE_MACHINE
from tests.instances.samples import START, content, sample
from tests.support.awkward_names import awkward_result
from tests.support.folders import FIXTURES
from tests.support.strategies import tiny_instances

FIXTURE = FIXTURES / "instance-1.json"
STORED = sl.Instance.job_shop(
    [[("Lathe", 1.5), ("Mill", Fraction(1, 3))], [("Mill", 2**40)]],
    due=[-2, None],
    weights=[0.5, 3],
    release=[0, 0.25],
    name="12",
    job_names=["007", 7],
    timeline=sl.Timeline(START, "hours"),
)


def everything(instance):
    names = (instance.name, instance.job_names, instance.machine_names)
    return instance, content(instance), names, instance.timeline


def test_the_stored_format_is_still_read_and_written():
    assert everything(sl.load(FIXTURE)) == everything(STORED)
    assert to_dict(STORED) == json.loads(FIXTURE.read_text())


@given(tiny_instances())
def test_json_holds_everything(instance):
    assert everything(from_dict(json.loads(json.dumps(to_dict(instance))))) == everything(instance)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format": 3}, "has format 3; this shoplab reads format 2"),
        ({"operators": []}, "has 'operators', which is not supported"),
        ({"shop": "flow_shop"}, "every route lists each machine once"),
        ({"jobs": [{"route": [[[0, 1], 2]]}]}, "alternative machines"),
        ({"timeline": {"start": "soon", "unit": "hours"}}, "expected an ISO date"),
    ],
)
def test_a_wrong_document_is_refused(change, cause):
    with pytest.raises(sl.InputError, match=cause):
        from_dict(to_dict(STORED) | change)


@pytest.mark.parametrize(
    ("instance", "layouts"),
    [
        (JOB_SHOP, ["standard", "or-library", "taillard-job-shop", "jsplib"]),
        (FLOW_SHOP, ["flow-shop", "taillard-flow-shop"]),
        (DUE_FLOW_SHOP, ["flow-shop-due-dates", "vallada"]),
        (ONE_MACHINE, ["weighted-tardiness"]),
    ],
)
def test_each_layout_holds_its_own_problem(tmp_path, instance, layouts):
    for layout in (None, *layouts, "csv", "tsv", "xlsx"):
        notes = save(instance, tmp_path / "copy.txt", format=layout)
        needed = next((note.split()[-1][:-1] for note in notes if "--format" in note), None)
        assert sl.load(tmp_path / "copy.txt", format=needed) == instance, layout


@pytest.mark.parametrize("extension", ["csv", "tsv", "xlsx"])
def test_tables_hold_names_and_exact_numbers(tmp_path, extension):
    names = [name for name in awkward_result().instance.job_names if name[0] != "'"]
    awkward = sl.Instance.job_shop([[(name, 1)] for name in names], job_names=names)
    for instance in (*map(sample, ["orders", "line"]), awkward, replace(STORED, timeline=None)):
        assert save(instance, path := tmp_path / f"copy.{extension}") == ()
        assert content(sl.load(path)) == content(instance)


@settings(max_examples=25)
@given(tiny_instances())
def test_a_copy_has_the_same_problem_or_is_refused(tmp_path, instance):
    def value(shop):
        in_turn = sl.Schedule.from_order(shop, range(shop.n_jobs))
        return sl.check(in_turn.on(shop.with_objective(instance.objective))).value

    for layout in FORMATS:
        try:
            save(instance, tmp_path / "copy", format=layout)
        except sl.UnsupportedError:
            assert layout not in ("json", "csv", "tsv", "xlsx")
        else:
            assert value(sl.load(tmp_path / "copy", format=layout)) == value(instance), layout


def test_losses_are_told(tmp_path):
    path = tmp_path / "copy.txt"
    with pytest.raises(sl.UnsupportedError, match="cannot hold due dates, weights, release dates"):
        save(sample("orders"), path)
    assert not path.exists()
    assert "The standard layout does not hold due dates." in save(
        sample("orders"), path, lossy=True
    )
    assert "--permutation" in save(FLOW_SHOP, path, format="standard")[0]
    assert "--start-time 2027-03-01T08:00:00" in save(sample("dated"), tmp_path / "copy.csv")[0]
    with pytest.raises(sl.UnsupportedError, match="job 'Batch F' has none"):
        save(sample("oven"), path, lossy=True)
