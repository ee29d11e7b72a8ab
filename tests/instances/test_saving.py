import json
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings

import shoplab as sl
from shoplab.instances import save
from shoplab.instances.layouts.document import from_dict, to_dict
from shoplab.instances.layouts.recognition import FORMATS
from shoplab.instances.permutation import as_flow_shop
from shoplab.models.descriptions import Descriptions
from shoplab.models.problem import Objective, Rule, Shop
from shoplab.models.rules.reading import Frozen
from tests.instances.layout_samples import (
    DUE_FLOW_SHOP,
    FLEXIBLE,
    FLEXIBLE_SHOP,
    FLOW_SHOP,
    JOB_SHOP,
    ONE_MACHINE,
    SETUP_FLOW_SHOP,
    SETUP_MACHINE,
)
from tests.instances.samples import START, content, sample
from tests.support.awkward_names import awkward_result
from tests.support.folders import FIXTURES
from tests.support.real_shops import real_shops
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
PLANT = replace(
    sl.Instance.job_shop(
        [[{"Saw": 3, "Laser": 1.5}, ("Paint", 2)], [("Paint", 4)], [("Saw", 1)]],
        job_names=[2, 1, "fork"],
        due=[20, 40, None],
        families=[["red", "blue"], "blue", 7],
        setups={"Paint": {("red", "blue"): Fraction(1, 3), (None, "red"): 1, ("teal", 7): 2}},
        calendars=dict.fromkeys(["Saw", "Paint"], sl.Calendar([(6, 14)], 24, [(30, 34.5)], False)),
        lags=[[5, 0], [0], [0.25]],
        precedences=[("2", "1")],
        objective="late-jobs",
        then="flow-time",
        name="week-9",
        timeline=sl.Timeline(START, "hours"),
    ).freezing(Frozen(2, {(0, 0): (1, Fraction(1, 2))})),
    descriptions=Descriptions(
        tuple("1211"), {"Customer": ("Wał", "", "B")}, {"Tool": tuple("abcd")}
    ),
)


def everything(instance):
    names = (instance.name, instance.job_names, instance.machine_names)
    rules = (instance.families, instance.setups, instance.calendars, instance.lags, instance.frozen)
    return instance, content(instance), names, instance.timeline, rules, instance.descriptions


def test_the_stored_format_is_still_read_and_written():
    assert everything(sl.load(FIXTURE)) == everything(STORED)
    assert to_dict(STORED) == json.loads(FIXTURE.read_text())


def test_format_2_is_still_read_and_written():
    assert everything(sl.load(FIXTURES / "instance-2.json")) == everything(PLANT)
    assert to_dict(PLANT) == json.loads((FIXTURES / "instance-2.json").read_text())


def test_format_1_is_written_where_it_will_do():
    labelled = replace(STORED, descriptions=Descriptions(step_labels=("10", "20", "10")))
    assert to_dict(labelled) == to_dict(STORED)
    assert to_dict(STORED.with_objective("flow-time"))["format"] == 2


@given(tiny_instances() | real_shops().map(lambda shop: shop.instance))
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
    ("change", "cause"),
    [
        ({"precedences": [[0, 3]]}, r"precedences\[0\]: 3 is no position from 0 to 2"),
        ({"setups": [{"machines": [0], "families": [1], "times": [[1, 2]]}]}, "one row and one"),
        ({"setups": [{"machines": [0], "families": [1], "times": [[-1]]}]}, "a setup is -1"),
        ({"calendars": [{"machines": [0]}, {"machines": [0]}]}, "has calendars already"),
        ({"calendars": [{"machines": [0], "speed": 2}]}, "'speed', which is not supported"),
        ({"frozen": {"until": 1, "operations": [[0, 0, 0, 0]]}}, "calendar of machine 'Saw'"),
        ({"descriptions": {"jobs": {"Customer": ["A"]}}}, "has 1 entries; expected 3"),
    ],
)
def test_a_wrong_rule_is_refused(change, cause):
    with pytest.raises(sl.InputError, match=cause):
        from_dict(to_dict(PLANT) | change)


@pytest.mark.parametrize(
    ("instance", "layouts"),
    [
        (JOB_SHOP, ["standard", "or-library", "taillard-job-shop", "jsplib"]),
        (FLOW_SHOP, ["flow-shop", "taillard-flow-shop", "flow-shop-matrix"]),
        (DUE_FLOW_SHOP, ["flow-shop-due-dates", "vallada"]),
        (ONE_MACHINE, ["weighted-tardiness"]),
        (FLOW_SHOP.with_due_dates([7, 8, 9], [2, 1, 3]), ["vallada"]),
        (FLEXIBLE_SHOP, ["flexible"]),
        (SETUP_FLOW_SHOP, ["flow-shop-setups"]),
        (SETUP_MACHINE, ["single-machine-setups"]),
        (sl.Instance.job_shop([[(1, 1), (2, 3)], [(1, 1), (0, 5)]]), ["standard"]),  # or flexible
    ],
)
def test_each_layout_holds_its_own_problem(tmp_path, instance, layouts):
    for layout in (None, *layouts, *(() if instance.rules else ("csv", "tsv", "xlsx"))):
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


def with_only(feature, shop):
    """A shop that the layouts of its kind would hold, but for one rule or objective."""
    durations = [[3, 2], [4, 1], [5, 6]]
    jobs = {
        "job_shop": [list(enumerate(row)) for row in durations],
        "flow_shop": durations,
        "single_machine": [3, 4, 5],
    }[shop]
    if feature is Rule.ALTERNATIVES:
        jobs[0][0] = {0: 3, 1: 7}
    keywords = {
        Rule.SETUPS: {"setups": {0: {("a", "b"): 2, ("a", "a"): 1}}, "families": list("aab")},
        Rule.CALENDARS: {"calendars": {0: sl.Calendar(closed=[(1, 2)])}},
        Rule.LAGS: {"lags": [[1] * (1 if shop == "single_machine" else 2)] * 3},
        Rule.PRECEDENCES: {"precedences": [(2, 0)]},
        Rule.THEN: {"then": "flow-time"},
    }.get(feature, {"objective": feature} if isinstance(feature, Objective) else {})
    for due in (None, [7, 8, 9]):
        instance = getattr(sl.Instance, shop)(jobs, due=due, **keywords)
        yield instance.freezing(Frozen(1, {(1, 0): (0, 0)})) if feature is Rule.FROZEN else instance


@pytest.mark.parametrize(
    "feature", [*Rule, Objective.FLOW_TIME, Objective.LATE_JOBS, Objective.MAX_TARDINESS]
)
def test_every_writer_honours_a_rule_or_objective_or_refuses_it_by_name(tmp_path, feature):
    shops = {
        Rule.ALTERNATIVES: ["job_shop"],
        Rule.PRECEDENCES: ["job_shop", "single_machine"],
        Rule.FROZEN: ["job_shop", "single_machine"],
    }.get(feature, list(Shop))
    instances = [instance for shop in shops for instance in with_only(feature, shop)]
    for layout in FORMATS:
        answered = False
        for instance in instances:
            try:
                save(instance, tmp_path / "copy", format=layout)
            except sl.UnsupportedError as error:
                answered |= feature in str(error)
            else:
                answered, copy = True, sl.load(tmp_path / "copy", format=layout)
                assert copy.rules == instance.rules, layout
                assert feature is not instance.objective or copy.objective is feature, layout
                in_turn = [sl.Schedule.from_order(shop, [2, 1, 0]) for shop in (instance, copy)]
                assert in_turn[0].starts == in_turn[1].starts, layout
        assert answered, layout


def test_a_layout_with_setups_refuses_those_that_it_cannot_hold(tmp_path):
    with pytest.raises(sl.UnsupportedError, match="cannot hold setups"):  # it has no first setups
        save(sl.Instance.flow_shop([[1], [2]], setups={(None, 0): 1}), tmp_path / "copy.txt")


def test_fjs_is_written_as_others_read_it(tmp_path):
    assert save(FLEXIBLE_SHOP, tmp_path / "copy.fjs") == (
        "The flexible layout does not hold the machines' names.",
    )
    assert (tmp_path / "copy.fjs").read_text() == FLEXIBLE


def test_rules_follow_a_job_shop_into_a_flow_shop():
    rules = {"setups": {"b": {("x", "y"): 2}}, "calendars": {"a": sl.Calendar(closed=[(1, 2)])}}
    job_shop = sl.Instance.job_shop(
        [[("b", 3)], [("a", 1), ("b", 2)]], families=["x", ["x", "y"]], lags=[[4], [5, 0]], **rules
    )
    assert as_flow_shop(job_shop) == sl.Instance.flow_shop(
        [[0, 3], [1, 2]],
        machine_names=["a", "b"],
        families=["x", "y"],
        lags=[[0, 4], [5, 0]],
        **rules,
    )
    with pytest.raises(sl.UnsupportedError, match="does not support alternative machines"):
        as_flow_shop(FLEXIBLE_SHOP)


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
