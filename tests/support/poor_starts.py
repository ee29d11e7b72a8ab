"""Runs as a prover would find them if there were no search: a good one hides an unsound bound."""

import random

import numpy as np

from shoplab.models.criterion import Cap
from shoplab.models.running.budget import Budget
from shoplab.models.running.run import Run


def poor_runs(shop):
    """(run, optimum in ticks) for a `RealShop`'s objective, and for its second under a cap."""
    instance, rng = shop.instance, random.Random(0)
    first = instance.posed_for(instance.objective)
    optimum = round(shop.optimum[0] * instance.value_scale)
    plans = [shop.random_plan(rng) for _ in range(30 if shop.then else 3)]
    plans.sort(key=lambda plan: shop.values(plan[1])[-1], reverse=True)
    yield _begun(first, shop.schedule(plans[0][0])), optimum
    if shop.then:
        second = instance.posed_for(instance.then, Cap(first.criterion, optimum))
        for plan, completions in plans:
            if shop.values(completions)[0] == shop.optimum[0]:
                scale = instance.value_scale_of(instance.then)
                yield _begun(second, shop.schedule(plan)), round(shop.optimum[1] * scale)
                break


def _begun(instance, schedule):
    run = Run(instance, Budget(None), workers=1)
    assert run.offer(np.array(schedule.start_ticks), options=schedule.options)
    return run
