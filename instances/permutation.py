"""Turns a job shop whose jobs all go one way into a flow shop."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import chain, pairwise
from typing import Any

from shoplab.instances.exact_data import exact_data, noted
from shoplab.instances.limits import require_at_most
from shoplab.models.descriptions import Descriptions
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.limits import MAX_OPERATIONS
from shoplab.models.problem import Rule, Shop

_RULES_OF_FLOW_SHOPS = (Rule.SETUPS, Rule.CALENDARS, Rule.LAGS, Rule.THEN)


def as_flow_shop(instance: Instance) -> Instance:
    """The same jobs under one job order. They may skip machines."""
    if instance.shop is not Shop.JOB_SHOP:
        return instance
    instance.require_only(_RULES_OF_FLOW_SHOPS, "a permutation flow shop")
    data, line = exact_data(instance), _line_of_machines(instance)
    require_at_most(len(line) * instance.n_jobs, MAX_OPERATIONS, "operations, with skipped ones,")

    def along_line(rows: Iterable[Sequence[Any]], skipped: Callable[[Any], Any]) -> list[Any]:
        """From one value per step to one per machine."""
        return [
            [values.get(machine, skipped(row)) for machine in line]
            for route, row in zip(data.routes, rows, strict=True)
            if (values := dict(zip(dict(route), row, strict=True)))
        ]

    keywords = instance.arguments()[1]
    names = [instance.machine_names[machine] for machine in line]
    for rule in ("setups", "calendars"):  # machines that no job visits are left out
        by_name = keywords[rule] or {}
        keywords[rule] = {
            name: by_name[name] for name in map(str, names) if name in by_name
        } or None
    keywords |= {
        "machine_names": names,
        "families": keywords["families"] and along_line(data.families, lambda row: row[0]),
        "lags": data.lags and along_line(data.lags, lambda _: 0),
    }
    flow_shop = Instance.flow_shop(along_line(data.durations, lambda _: 0), **keywords)

    def spread(cells: Sequence[str]) -> tuple[str, ...]:
        return tuple(chain.from_iterable(along_line(instance.by_job(cells), lambda _: "")))

    columns = instance.descriptions
    of_operations = {heading: spread(cells) for heading, cells in columns.of_operations.items()}
    flow_shop = replace(flow_shop, descriptions=Descriptions(None, columns.of_jobs, of_operations))
    return noted(flow_shop, *instance.notes, "All machines follow one job order: a flow shop.")


def _line_of_machines(instance: Instance) -> list[int]:
    sorter: TopologicalSorter[int] = TopologicalSorter()
    first_taker: dict[tuple[int, int], int] = {}
    for job, route in enumerate(instance.routes):
        sorter.add(route[0][0])
        for (before, _), (after, _) in pairwise(route):
            first_taker.setdefault((before, after), job)
    for before, after in first_taker:
        sorter.add(after, before)
    try:
        return list(sorter.static_order())
    except CycleError as error:
        jobs, machines = instance.job_names, instance.machine_names
        moves = [
            f"job {jobs[first_taker[before, after]]!r} goes from machine {machines[before]!r} "
            f"to {machines[after]!r}"
            for before, after in pairwise(error.args[1][:5])
        ]
        raise InputError(
            f"a flow shop needs one route that visits each machine once, but {', '.join(moves)}"
        ) from None
