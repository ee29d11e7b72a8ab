"""The earliest start of every operation under a schedule's machine orders, and its cause."""

from collections import defaultdict
from typing import Any

import networkx as nx
import numpy as np

from shoplab.models.problem import Shop
from shoplab.models.schedule import Schedule
from shoplab.validation.arc_arrays import Timing, has_one_job_order
from shoplab.validation.graph import BareGraph

_NONE = -1


def longest_paths(graph: BareGraph) -> Timing:
    """For a valid schedule."""
    timing = _sweep(graph)
    assert timing is not None
    return timing


def left_shifted_timing(schedule: Schedule, graph: BareGraph) -> Timing | None:
    """Accepts a large schedule without networkx, if each operation starts at its earliest time.

    Each earliest time keeps every rule, so such a schedule is valid. For any other this is None.
    """
    if graph.misplaced or schedule.failed_orders is not None or None in graph.start:
        return None
    for node, kept in graph.frozen.items():
        if (
            kept != (graph.machine[node], graph.start[node])
            or graph.previous.get(node, node) not in graph.frozen
        ):
            return None
    if schedule.instance.shop is Shop.FLOW_SHOP:
        on_machine = np.full(len(graph.job), _NONE)
        on_machine[list(graph.previous)] = list(graph.previous.values())
        if not has_one_job_order(schedule.instance.plant.job, on_machine):
            return None
    timing = _sweep(graph)
    return timing if timing and timing.left_shifted else None


def _sweep(graph: BareGraph) -> Timing | None:
    """None if an operation starts before one that it waits for."""
    count, previous, lag, duration = len(graph.job), graph.previous, graph.lag, graph.duration
    waits_for = defaultdict(list)
    for before, after in graph.precedences:
        waits_for[after].append(before)
    order = _by_start(graph)
    heads, causes, turn = [0] * count, [_NONE] * count, [0] * count
    ends: list[Any] = [None] * count
    for place, node in enumerate(order):
        is_first = node in graph.release
        head, cause = graph.release[node] if is_first else -1, _NONE
        for before in waits_for.get(node, ()) if is_first else (node - 1,):
            if ends[before] is None:
                return None
            if ends[before] + lag[before] > head:
                head, cause = ends[before] + lag[before], before
        calendar = graph.calendars.get(graph.machine[node]) if duration[node] else None
        if duration[node]:
            before = previous.get(node, _NONE)
            if (ready := 0 if before == _NONE else ends[before]) is None:
                return None
            if setup := graph.setup[node]:
                ready = graph.after(node, ready, setup)
            # Of two equally long paths, that through the earlier predecessor counts.
            is_tied = ready == head and _NONE not in (before, cause)
            if ready > head or (is_tied and turn[before] < turn[cause]):
                head, cause = ready, before
        if (floor := graph.frozen[node][1] if node in graph.frozen else graph.until) > head:
            head, cause = floor, _NONE
        if calendar:
            head = calendar.earliest_start(head, duration[node])
        ends[node] = calendar.after(head, duration[node]) if calendar else head + duration[node]
        heads[node], causes[node], turn[node] = head, cause, place
    left_shifted = tuple(heads) == graph.start
    ends = ends if left_shifted else graph.ends
    completions = np.array([ends[first - 1] + lag[first - 1] for first in graph.first[1:]], object)
    return Timing(completions, np.array(causes), left_shifted)


def _by_start(graph: BareGraph) -> list[int]:
    """A topological order of a valid schedule. Only a step of duration 0 ties with a successor."""
    nodes = list(range(len(graph.job)))
    if any(not graph.duration[before] for before, _ in graph.precedences):
        jobs = nx.DiGraph([(graph.job[a], graph.job[b]) for a, b in graph.precedences])
        rank = {job: place for place, job in enumerate(nx.topological_sort(jobs))}
        nodes.sort(key=lambda node: rank.get(graph.job[node], 0))
    return sorted(nodes, key=graph.start.__getitem__)
