"""The disjunctive graph of a schedule (Roy and Sussmann, 1964)."""

from collections import defaultdict
from itertools import chain, combinations, pairwise
from typing import Any

import networkx as nx

from shoplab.models.schedule import Schedule, require_schedule

Operation = tuple[int, int]  # the job's position and the step, both from 0


class BareGraph:
    """The graph in the form that is quickest to build: no source, no sink and no attributes.

    A node is an operation's number, and indexes the lists. Times are in ticks.
    """

    def __init__(self, schedule: Schedule) -> None:
        ticks = schedule.instance.ticks
        self.first, self.job = ticks.first.tolist(), ticks.job.tolist()
        self.machine, self.duration = ticks.machine.tolist(), ticks.duration.tolist()
        self.start: tuple[Any, ...] = schedule.start_ticks
        self.release = dict(zip(self.first, ticks.release.tolist(), strict=False))  # by first step
        self.queues = machine_queues(schedule)
        routes = (range(begin, end) for begin, end in pairwise(self.first))
        self.arcs = nx.DiGraph()
        self.arcs.add_nodes_from(range(len(self.job)))
        self.arcs.add_edges_from(chain.from_iterable(map(pairwise, chain(routes, self.queues))))

    def operation(self, node: int) -> Operation:
        return self.job[node], node - self.first[self.job[node]]

    def end(self, node: int) -> Any:
        return self.start[node] + self.duration[node]

    def is_route_arc(self, before: int, after: int) -> bool:
        return after == before + 1 and self.job[before] == self.job[after]


def disjunctive_graph(schedule: Schedule, *, full: bool = False) -> nx.DiGraph:
    """The order that a schedule puts on its operations, valid or not.

    Nodes are "source", "sink" and `(job, step)`, with `machine`, `duration` and `start`. An arc's
    `kind` is "route" or "machine", and its `weight` is the least time from the start of its tail
    to the start of its head: so the longest path is the makespan of the left-shifted schedule.
    Machine arcs join neighbours; with `full`, every two operations on a machine.
    """
    require_schedule(schedule)
    bare, graph = BareGraph(schedule), nx.DiGraph()
    if full:
        bare.arcs.add_edges_from(arc for queue in bare.queues for arc in combinations(queue, 2))
    names = [bare.operation(node) for node in bare.arcs]
    durations = list(map(schedule.instance.to_time, bare.duration))
    graph.add_nodes_from(["source", "sink"])
    for (job, step), machine, duration in zip(names, bare.machine, durations, strict=True):
        start = schedule.starts[job][step]
        graph.add_node((job, step), machine=machine, duration=duration, start=start)
    for before, after in bare.arcs.edges:
        kind = "route" if bare.is_route_arc(before, after) else "machine"
        graph.add_edge(names[before], names[after], kind=kind, weight=durations[before])
    for release, (begin, end) in zip(schedule.instance.release, pairwise(bare.first), strict=True):
        graph.add_edge("source", names[begin], kind="route", weight=release)
        graph.add_edge(names[end - 1], "sink", kind="route", weight=durations[end - 1])
    return graph


def machine_queues(schedule: Schedule) -> list[list[int]]:
    """The paths of machine arcs: the operations that hold each machine in use, in order."""
    if schedule.failed_orders is not None:
        return [list(order) for order in schedule.failed_orders if order]
    ticks = schedule.instance.ticks
    starts: Any = schedule.start_ticks
    queues = defaultdict(list)
    steps = zip(ticks.machine.tolist(), ticks.duration.tolist(), starts, strict=True)
    for node, (machine, duration, start) in enumerate(steps):
        if duration and start is not None:
            queues[machine].append(node)
    return [sorted(queues[machine], key=starts.__getitem__) for machine in sorted(queues)]


def shortest_cycle_through_a_node(graph: nx.DiGraph) -> list[Any]:
    """The nodes of a short cycle, or none. Unlike `nx.find_cycle`, this takes linear time."""
    for component in nx.strongly_connected_components(graph):
        if len(component) > 1:
            origin = min(component)
            parent = dict(nx.bfs_predecessors(graph, origin))
            cycle = [next(node for node in parent if graph.has_edge(node, origin))]
            while cycle[-1] != origin:
                cycle.append(parent[cycle[-1]])
            return cycle[::-1]
    return []
