"""The kinds of instance that `generate` makes, and the size of one."""

from typing import NamedTuple

from shoplab.models.errors import InputError, UnsupportedError
from shoplab.models.limits import MAX_MACHINES, MAX_OPTIONS
from shoplab.models.problem import Objective, Shop
from shoplab.models.support.arguments import require_whole
from shoplab.models.support.wording import did_you_mean


class Kind(NamedTuple):
    """The defaults that a kind's name stands for."""

    shop: Shop = Shop.JOB_SHOP
    objective: Objective = Objective.MAKESPAN
    machines: int = 4
    alternatives: int = 1
    spread: float = 0.3  # a step's durations on its machines differ by up to this share
    in_stages: bool = False  # whether all jobs pass the same groups of machines in order
    every_rule: bool = False


class Size(NamedTuple):
    jobs: int
    steps: int  # per job
    machines: int
    alternatives: int  # the most per step


KINDS = {
    "job-shop": Kind(),
    "flow-shop": Kind(Shop.FLOW_SHOP),
    "single-machine": Kind(Shop.SINGLE_MACHINE, Objective.TARDINESS, machines=1),
    "flexible-job-shop": Kind(alternatives=3),
    "hybrid-flow-shop": Kind(alternatives=2, spread=0, in_stages=True),
    "parallel-machines": Kind(alternatives=MAX_MACHINES, spread=0.6, in_stages=True),
    "plant": Kind(objective=Objective.TARDINESS, alternatives=3, every_rule=True),
}


def kind_name(given: str, known: tuple[str, ...] = tuple(KINDS)) -> str:
    name = str(given).lower().replace("_", "-").replace(" ", "-")
    if name not in known:
        near = did_you_mean(name, known)
        raise InputError(f"the kind is {given!r}; expected one of {', '.join(known)}.{near}")
    return name


def read_shop(name: str) -> Shop:
    return KINDS[kind_name(name, tuple(shop.replace("_", "-") for shop in Shop))].shop


def size_of(
    name: str, jobs: int, machines: int | None, steps: int | None, alternatives: int | None
) -> Size:
    kind = KINDS[name]
    require_whole("jobs", jobs, 1)
    machines = kind.machines if machines is None else require_whole("machines", machines, 1)
    if kind.shop is Shop.SINGLE_MACHINE and machines != 1:
        raise InputError(f"machines is {machines}, but a single machine shop has 1")
    if machines > MAX_MACHINES:
        raise InputError(f"that is {machines:,} machines; the limit is {MAX_MACHINES:,}")
    alternatives = kind.alternatives if alternatives is None else alternatives
    if require_whole("alternatives", alternatives, 1) > 1 and kind.shop is not Shop.JOB_SHOP:
        raise UnsupportedError(
            f"a {kind.shop.label} has no alternative machines; "
            "see hybrid-flow-shop and parallel-machines"
        )
    alternatives = min(alternatives, machines)
    if steps is None:
        steps = -(-machines // alternatives) if kind.in_stages else machines
    elif kind.in_stages or kind.shop is not Shop.JOB_SHOP:
        raise InputError(f"steps does not apply to {name}, where the machines give their number")
    options = jobs * require_whole("steps", steps, 1) * alternatives
    if alternatives > 1 and options > MAX_OPTIONS:
        raise InputError(f"that is up to {options:,} alternatives; the limit is {MAX_OPTIONS:,}")
    return Size(jobs, steps, machines, alternatives)
