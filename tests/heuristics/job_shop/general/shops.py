"""Models of seeded shops, each with a dispatching rule's schedule."""

from hypothesis import assume
from hypothesis import strategies as st

import shoplab as sl
from shoplab.heuristics.dispatching.rules import default_rule
from shoplab.heuristics.job_shop.general.model import Model
from shoplab.models.running.budget import Budget
from shoplab.models.running.run import Run
from shoplab.models.schedule import schedule_of_ticks
from tests.support.real_shops import RULES, real_shop

SEEDS = st.integers(0, 10**6)


def model_of(instance):
    run = Run(instance.posed_for(instance.objective), Budget(None), workers=1)
    default_rule(run.instance).search(run)
    return Model(run)


def seeded_model(seed, jobs=8, objective=None):
    """Every fourth has no rules, and the others have most."""
    rules = [rule for bit, rule in enumerate(RULES[:-1], 1) if seed % 4 and seed >> 2 * bit & 3]
    model = model_of(real_shop(seed, "job_shop", rules, objective, jobs).instance)
    assume(model.size and model.run.best_value)
    return model


def is_valid(model, solution):
    instance = model.run.instance
    report = sl.check(schedule_of_ticks(instance, solution.starts, solution.options))
    return report.left_shifted and report.value == instance.to_value(solution.value)
