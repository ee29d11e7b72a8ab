"""What a copy of an instance lacks."""

from typing import Any

import numpy as np

from shoplab.instances.exact_data import ExactData, exact_data
from shoplab.models.instance import Instance
from shoplab.models.problem import Objective, Rule, Shop
from shoplab.models.rules.arrays import setup_matrices
from shoplab.models.support.exact_numbers import Exact
from shoplab.models.ticks import Ints

# Due dates decide between these two when a file is read, so the other needs only a flag.
_USUAL_OBJECTIVES = (Objective.MAKESPAN, Objective.TARDINESS)


def lost_data(instance: Instance, copy: Instance) -> list[str]:
    """The losses that change the problem."""
    if copy == instance and (copy.due, copy.weights) == (instance.due, instance.weights):
        return []
    given, kept = _comparable(instance, copy)
    made_flow_shop = instance.shop is Shop.JOB_SHOP and copy.shop is Shop.FLOW_SHOP
    no_alternatives = Rule.ALTERNATIVES in instance.rules - copy.rules
    losses = {
        Rule.ALTERNATIVES: no_alternatives,
        "the exact routes and durations": not no_alternatives and given.work != kept.work,
        "due dates": given.data.due != kept.data.due,
        "weights": given.data.weights != kept.data.weights,
        "release dates": given.data.release != kept.data.release,
        "a separate job order per machine": made_flow_shop and copy.n_machines > 1,
        Rule.SETUPS: not _have_same_setups(given, kept),
        Rule.CALENDARS: given.calendars != kept.calendars,
        Rule.LAGS: given.lags != kept.lags,
        Rule.PRECEDENCES: set(instance.precedences) != set(copy.precedences),
        Rule.FROZEN: given.frozen != kept.frozen,
        Rule.THEN: instance.then is not copy.then,
        f"the objective {instance.objective}": (
            instance.objective not in (copy.objective, *_USUAL_OBJECTIVES)
        ),
    }
    return [str(item) for item, lost in losses.items() if lost]


def lost_labels(instance: Instance, copy: Instance) -> list[str]:
    """The losses that leave the problem as it is, or that a flag makes good."""
    losses = {
        "the jobs' names": list(map(str, instance.job_names)) != list(map(str, copy.job_names)),
        "the machines' names": _machine_names(instance) != _machine_names(copy),
        "the descriptive columns": not _headings(instance) <= _headings(copy),
    }
    if instance.shop is Shop.FLOW_SHOP and copy.shop is Shop.JOB_SHOP:
        losses["the one job order; read it back with --permutation"] = True
    objective = instance.objective
    if objective in _USUAL_OBJECTIVES and objective is not copy.objective:
        losses[f"the objective; read it back with --objective {objective}"] = (
            instance.due == copy.due
        )
    if timeline := instance.timeline:
        flags = f"--start-time {timeline.start.isoformat()} --unit {timeline.unit}"
        losses[f"the start time; read it back with {flags}"] = timeline != copy.timeline
    return [item for item, lost in losses.items() if lost]


class _Content:
    """An instance's problem without what layouts may change: machines' positions, and steps that
    take no time. Machines go by name, or by the order in which they first appear."""

    def __init__(self, instance: Instance, data: ExactData, *, by_name: bool) -> None:
        self.instance, self.data = instance, data
        plant = instance.plant
        used = dict.fromkeys(plant.option_machine[plant.option_duration > 0].tolist())
        self.label = {
            machine: str(instance.machine_names[machine] if by_name else rank)
            for rank, machine in enumerate(used)
        }
        self.work = [
            [
                {self.label.get(machine) if time else None: time for machine, time in step.items()}
                for step in route
                if any(step.values())
            ]
            for route in data.options
        ]

    @property
    def calendars(self) -> dict[str, Any]:
        stated = self.instance.stated_rules.calendars
        return {
            label: stated[machine] for machine, label in self.label.items() if machine in stated
        }

    @property
    def lags(self) -> dict[tuple[int, int], Exact]:
        """By job and by the number of steps with work that come before."""
        waits: dict[tuple[int, int], Exact] = {}
        for job, lags in enumerate(self.data.lags or ()):
            done = 0
            for step, lag in zip(self.data.options[job], lags, strict=True):
                done += any(step.values())
                if lag:
                    waits[job, done] = waits.get((job, done), 0) + lag
        return waits

    @property
    def frozen(self) -> object:
        if (frozen := self.instance.frozen) is None:
            return None
        kept = frozen.operations.items()
        return frozen.until, {key: (self.label.get(on), start) for key, (on, start) in kept}

    @property
    def setups(self) -> dict[str, tuple[Ints, Ints]]:
        """By machine: the family of each operation there, and the times in ticks."""
        plant = self.instance.plant
        return {
            self.label[plant.option_machine[options[0]]]: (families, times)
            for options, families, times in setup_matrices(plant)
        }


def _comparable(instance: Instance, copy: Instance) -> tuple[_Content, _Content]:
    data = exact_data(instance), exact_data(copy)
    for by_name in (True, False):
        given = _Content(instance, data[0], by_name=by_name)
        kept = _Content(copy, data[1], by_name=by_name)
        if given.work == kept.work:
            break
    return given, kept


def _have_same_setups(given: _Content, kept: _Content) -> bool:
    ours, theirs = given.setups, kept.setups
    for machine in ours.keys() | theirs.keys():
        operations = len((ours.get(machine) or theirs[machine])[0])
        none = np.zeros(operations, np.int64), np.zeros((2, 1), np.int64)
        (families, times), (others, other_times) = (
            side.get(machine, none) for side in (ours, theirs)
        )
        if len(families) != len(others):
            return False
        # Operations that share a family in both instances are alike, so one of them will do.
        (families, others), counts = np.unique([families, others], axis=1, return_counts=True)
        differ = _between(times, families, kept) != _between(other_times, others, given)
        alone = np.flatnonzero(counts == 1)
        differ[alone + 1, alone] = False  # no operation follows itself
        if differ.any():
            return False
    return True


def _between(times: Ints, families: Ints, other: _Content) -> Any:
    """The first setups and those between these families, in a unit that the other shares."""
    chosen = times[np.ix_(np.append(0, families + 1), families)]
    scale = other.instance.time_scale
    return chosen if scale == 1 else chosen.astype(object) * scale


def _machine_names(instance: Instance) -> set[str]:
    return set(map(str, instance.machine_names))


def _headings(instance: Instance) -> set[str]:
    return {*instance.descriptions.of_jobs, *instance.descriptions.of_operations}
