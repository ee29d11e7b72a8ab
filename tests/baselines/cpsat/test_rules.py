"""The models under every mix of rules, objective and cap."""

import pytest
from ortools.sat.python import cp_model

import shoplab as sl
from shoplab.baselines.cpsat import calendars, choosing
from shoplab.baselines.cpsat.method import CpSat
from shoplab.baselines.cpsat.proving import prove_with_cpsat
from shoplab.baselines.cpsat.scope import capped_scope, open_scope
from tests.support.poor_starts import poor_runs
from tests.support.real_shops import real_shop


@pytest.fixture(params=["stretches", "cycles"])
def seeds(request, monkeypatch):
    """Calendars take each of their two forms."""
    if request.param == "stretches":
        return range(90)
    monkeypatch.setattr(calendars, "_EXTRA_STRETCHES", -1000)
    return [seed for seed in range(150, 220) if real_shop(seed).calendars]


def models(seeds):
    for seed in seeds:
        for run, optimum in poor_runs(real_shop(seed)):
            names = [
                name for name in choosing.FORMULATIONS[run.instance.shop] if name != "positions"
            ]
            yield seed, run, optimum, names[seed % len(names)]


def test_each_model_proves_the_optimum(seeds):
    for seed, run, optimum, name in models(seeds):
        if seed % 3:
            CpSat(formulation=name, warm=seed % 3 == 1).search(run)
        else:
            prove_with_cpsat(run)
        assert run.best_value == run.lower_bound == optimum, seed


def test_each_model_accepts_its_hint_as_complete(seeds):
    for seed, run, _, name in models(seeds):
        instance, best = run.instance, run.best
        scope = capped_scope(instance, 0, best.value) if seed % 3 else open_scope(instance, 2**30)
        formulation = choosing.build(instance, name, scope)
        admitted = formulation.admitted(best.starts)
        formulation.hint(admitted, best.options)

        proto = formulation.model.proto
        assert sorted(proto.solution_hint.vars) == list(range(len(proto.variables))), seed
        solver = cp_model.CpSolver()
        solver.parameters.merge_text_format(
            "fix_variables_to_their_hinted_value:true num_workers:1"
        )
        assert solver.solve(formulation.model) == cp_model.OPTIMAL, seed
        assert solver.objective_value == instance.cost(admitted, best.options), seed


def under(calendar, unit):
    routes = [[{0: (5 + job) * unit, 1: 7 * unit}, (0, unit)] for job in range(3)]
    return sl.Instance.job_shop(routes, calendars={0: calendar})


def test_a_model_does_not_grow_with_the_horizon():
    calendar = sl.Calendar(open=[(0, 2), (3, 5)], every=9, closed=[(4, 30)])
    scopes = (capped_scope(under(calendar, unit)) for unit in (10**2, 10**9))
    small, large = (choosing.build(item.work.instance, "intervals", item) for item in scopes)
    assert len(large.model.proto.variables) <= len(small.model.proto.variables) < 200


def test_very_many_windows_count_only_where_an_operation_can_be():
    calendar = sl.Calendar(open=[(10 * k, 10 * k + 7) for k in range(20_000)], every=200_000)
    assert sl.solve(under(calendar, 1), "cpsat", None, workers=1).status == "optimal"
    long = sl.solve(under(calendar, 10**5), "cpsat", 10, workers=1)
    assert long.details["cpsat"]["status"] == "NOT_RUN"


def test_positions_refuses_rules_by_name():
    instance = sl.Instance.flow_shop([[1, 2], [2, 1]], lags=[[1, 0], [0, 0]])
    with pytest.raises(sl.UnsupportedError, match="'positions' does not support lags"):
        sl.solve(instance, CpSat(formulation="positions"))
