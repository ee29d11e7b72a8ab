"""Pairs today's steps with those of the old plan, which may have had more or fewer."""

from collections.abc import Sequence
from itertools import pairwise

from shoplab.instances.replanning.old_plan import OldPlan, OldStep
from shoplab.instances.tables.cells.steps import step_number
from shoplab.models.instance import Instance

_MOST_COMPARISONS = 1_000_000  # for one job; beyond them, the routes are aligned at their ends


def pair_steps(plan: OldPlan, instance: Instance) -> list[OldStep | None]:
    """For each of today's operations, its step in the old plan, or None if it is new."""
    paired: list[OldStep | None] = [None] * instance.n_operations
    first, labels = instance.plant.first.tolist(), instance.descriptions.step_labels
    for job, old in plan.steps.items():
        begin, end = first[job], first[job + 1]
        steps = labels and _by_label(labels[begin:end], old)
        machines = [{machine for machine, _ in options} for options in instance.options[job]]
        paired[begin:end] = steps or _by_route(machines, old)
    return paired


def _by_label(labels: Sequence[str], old: list[OldStep]) -> list[OldStep | None] | None:
    """None where labels are missing or repeated, or have nothing in common."""
    keys = list(map(label_key, labels))
    known = {label_key(step.label): step for step in old if step.label}
    if len(known) < len(old) or len(set(keys)) < len(keys) or known.keys().isdisjoint(keys):
        return None
    return list(map(known.get, keys))


def label_key(label: str) -> object:
    """A spreadsheet turns 0010 into 10."""
    return step_number(label) if label.replace(".", "", 1).isdecimal() else label.casefold()


def _by_route(machines: list[set[int]], old: list[OldStep]) -> list[OldStep | None]:
    """Finished steps drop off the front, so routes are aligned at their ends where machines agree.

    Otherwise the longest common subsequence is paired, and what lies between it one for one.
    """

    def fits(step: int, other: int) -> bool:
        return not old[other].machine_name or old[other].machine in machines[step]

    count, dropped = len(machines), len(old) - len(machines)
    pairs = {step: step + dropped for step in range(max(-dropped, 0), count)}
    agreeing = sum(fits(*pair) for pair in pairs.items())
    if agreeing < len(pairs) and count * len(old) <= _MOST_COMPARISONS:
        table = [[fits(step, other) for other in range(len(old))] for step in range(count)]
        common = _common_subsequence(table)
        if len(common) > agreeing or dropped:
            pairs = dict(common)
            for (a, b), (next_a, next_b) in pairwise([(-1, -1), *common, (count, len(old))]):
                if next_a - a == next_b - b:
                    pairs |= zip(range(a + 1, next_a), range(b + 1, next_b), strict=True)
    return [old[pairs[step]] if step in pairs else None for step in range(count)]


def _common_subsequence(fits: list[list[bool]]) -> list[tuple[int, int]]:
    """The most pairs that keep both orders; of equally many, the latest."""
    rows, columns = len(fits), len(fits[0])
    length = [[0] * (columns + 1) for _ in range(rows + 1)]
    for a in range(rows):
        for b in range(columns):
            length[a + 1][b + 1] = max(
                length[a][b] + fits[a][b], length[a][b + 1], length[a + 1][b]
            )
    pairs, a, b = [], rows, columns
    while a and b:
        if fits[a - 1][b - 1]:
            pairs.append((a := a - 1, b := b - 1))
        elif length[a - 1][b] == length[a][b]:
            a -= 1
        else:
            b -= 1
    return pairs[::-1]
