"""The method `cpsat`, and the formulations behind it."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ortools.sat.python import cp_model

import shoplab as sl
from shoplab.baselines.cpsat import choosing
from shoplab.baselines.cpsat.scope import capped_scope, open_scope
from shoplab.models.running.budget import Budget
from shoplab.models.running.run import Run
from tests.support.brute_force import optimum
from tests.support.sample_shops import sample_shop
from tests.support.strategies import OBJECTIVES, tiny_instances

MODELS = [
    pytest.param(str(shop), objective, name, id=f"{shop}-{objective}-{name}")
    for shop, names in choosing.FORMULATIONS.items()
    for objective in OBJECTIVES
    for name in names
]


@pytest.mark.parametrize(("shop", "objective", "name"), MODELS)
@settings(max_examples=30)
@given(data=st.data(), warm=st.booleans())
def test_each_formulation_proves_the_optimum_of_brute_force(shop, objective, name, data, warm):
    instance = data.draw(tiny_instances(shop, objective))
    result = sl.solve(instance, sl.methods.CpSat(formulation=name, warm=warm), None, workers=1)
    assert result.value == result.lower_bound == optimum(instance)


@pytest.mark.parametrize(("shop", "objective", "name"), MODELS)
@settings(max_examples=20)
@given(data=st.data(), capped=st.booleans())
def test_each_formulation_accepts_its_hint_as_complete(shop, objective, name, data, capped):
    instance = data.draw(tiny_instances(shop, objective))
    order = data.draw(st.permutations(range(instance.n_jobs)))
    starts = np.array(sl.Schedule.from_order(instance, order).start_ticks)
    value = instance.cost(starts)
    scope = (
        capped_scope(instance, 0, value) if capped else open_scope(instance, instance.ticks.horizon)
    )
    formulation = choosing.build(instance, name, scope)
    admitted = formulation.admitted(starts)
    formulation.hint(admitted)

    proto = formulation.model.proto
    assert sorted(proto.solution_hint.vars) == list(range(len(proto.variables)))
    solver = cp_model.CpSolver()
    solver.parameters.merge_text_format("fix_variables_to_their_hinted_value: true num_workers: 1")
    assert solver.solve(formulation.model) == cp_model.OPTIMAL
    assert solver.objective_value == instance.cost(admitted) <= value


@pytest.mark.parametrize("name", ["pairs", "positions"])
def test_jobs_that_meet_two_at_a_time_cannot_overtake_in_a_circle(name):
    # With 0 before 1, 1 before 2 and 2 before 0, no job would be late.
    durations = [[1, 0, 9, 1], [1, 1, 0, 0], [0, 1, 0, 1]]
    instance = sl.Instance.flow_shop(durations, due=[11, 3, 5], release=[0, 0, 3])
    assert optimum(instance) > 0
    result = sl.solve(instance, sl.methods.CpSat(formulation=name, warm=False), None, workers=1)
    assert result.value == result.lower_bound == optimum(instance)


@pytest.mark.parametrize(("shop", "objective", "name"), MODELS)
def test_numbers_at_the_limit_get_a_true_answer(shop, objective, name):
    unit = 2**45 + 1
    rows = [[3 * unit, 2 * unit + 1], [unit + 5, 4 * unit], [2 * unit, 2 * unit + 3]]
    options = {"due": [4 * unit, 2 * unit, -unit], "weights": [1, 2, 3], "objective": objective}
    options["release"] = [0, unit, 1]
    if shop == "job_shop":
        instance = sl.Instance.job_shop([list(enumerate(row)) for row in rows], **options)
    elif shop == "flow_shop":
        instance = sl.Instance.flow_shop(rows, **options)
    else:
        instance = sl.Instance.single_machine([row[0] for row in rows], **options)
    result = sl.solve(instance, sl.methods.CpSat(formulation=name), 60, workers=1)
    assert result.value == result.lower_bound == optimum(instance)


def test_parameters_reach_cpsat_and_its_log_stays_off_standard_output(capfd):
    settings = {"log": "true", "cp-model-presolve": "false", "subsolvers": "no_lp,max_lp"}
    method = sl.methods.CpSat.from_settings(settings)
    sl.solve(sample_shop("job_shop", "makespan", 5, 4), method, None, workers=1)
    output, log = capfd.readouterr()
    assert output == ""
    assert "cp_model_presolve: false" in log
    assert 'subsolvers: "max_lp"' in log
    assert "hint is complete and is feasible" in log


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"linearisation_level": 0}, "Did you mean linearization_level"),
        ("linearization_level: high", "cannot read"),
        ({"repair_hint": True}, "repair_hint is refused"),
        ({"use_combined_no_overlap": True}, "use_combined_no_overlap is refused"),
        ({"output_drat_proof": True}, "is refused"),
        ("check_drat_proof: 1", "is refused"),
        ("subsolver_params { name: 'no_lp' debug_crash_on_bad_hint: true }", "is refused"),
        ("fix_variables_to_their_hinted_value: true", "is refused"),
        (["log"], "expected a dict"),
        ({"num_workers": -3}, "refuses its parameters"),
    ],
)
def test_bad_parameters_are_refused(parameters, message):
    instance = sample_shop("job_shop", "makespan", 5, 4)
    with pytest.raises(sl.InputError, match=message):
        sl.solve(instance, sl.methods.CpSat(parameters=parameters))


@pytest.mark.parametrize("limit", ["relative_gap_limit", "absolute_gap_limit"])
def test_a_gap_limit_is_not_taken_for_a_proof(limit):
    instance = sample_shop("job_shop", "tardiness", 7, 5)
    best = sl.solve(instance, "cpsat", None, workers=1)
    rough = sl.solve(instance, sl.methods.CpSat(parameters={limit: 1e6}), None, workers=1)
    assert rough.lower_bound <= best.value <= rough.value
    assert (rough.status, rough.details["cpsat"]["status"]) == ("feasible", "FEASIBLE")


def test_a_formulation_of_another_shop_is_refused():
    with pytest.raises(sl.UnsupportedError, match="expected 'intervals'"):
        sl.solve(sample_shop("job_shop", "makespan"), sl.methods.CpSat(formulation="pairs"))


@pytest.mark.parametrize(
    ("seconds", "memory", "cause"), [(30, 2**50, "set up"), (None, 2**20, "GB")]
)
def test_too_large_a_model_is_not_built(monkeypatch, caplog, seconds, memory, cause):
    monkeypatch.setattr(choosing, "memory_at_hand", lambda: memory)
    method = sl.methods.CpSat()
    run = Run(sample_shop("flow_shop", "tardiness", 2000, 3), Budget(seconds))
    method.search(run)
    assert run.details["cpsat"]["status"] == "NOT_RUN"
    assert cause in caplog.text
