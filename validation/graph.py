"""The disjunctive graph of a schedule (Roy and Sussmann, 1964)."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from itertools import chain, combinations, pairwise
from typing import Any

import networkx as nx

from shoplab.models.schedule import Schedule, require_schedule
from shoplab.validation.opening_hours import opening_hours

Operation = tuple[int, int]  # the job's position and the step, both from 0


class BareGraph:
    """The graph in the form that is quickest to build: no source, no sink and no attributes.

    A node is an operation's number, and indexes the lists. Times are in ticks.
    """

    def __init__(self, schedule: Schedule) -> None:
        instance, plant = schedule.instance, schedule.instance.plant
        self.first, self.job, self.lag = (
            plant.first.tolist(),
            plant.job.tolist(),
            plant.lag.tolist(),
        )
        self.machine, self.duration = schedule.machine_of.tolist(), schedule.durations.tolist()
        self.start: tuple[Any, ...] = schedule.start_ticks
        self.release = dict(zip(self.first, plant.release.tolist(), strict=False))  # by first step
        self.queues = machine_queues(schedule)
        self.precedences = [(self.first[a + 1] - 1, self.first[b]) for a, b in instance.precedences]
        self.calendars = opening_hours(instance)
        self.setup = _setups(schedule, self.queues)
        self.misplaced = (
            [
                node
                for node, option in enumerate(schedule.options.tolist())
                if plant.option_machine[option] != self.machine[node]
            ]
            if schedule.machine_positions
            else []
        )
        scale, frozen = instance.time_scale, instance.frozen
        self.until = int(frozen.until * scale) if frozen else 0
        self.frozen = {
            self.first[job] + step: (machine, int(start * scale))
            for (job, step), (machine, start) in (frozen.operations if frozen else {}).items()
        }

    @cached_property
    def arcs(self) -> nx.DiGraph:
        routes = (range(begin, end) for begin, end in pairwise(self.first))
        arcs = nx.DiGraph()
        arcs.add_nodes_from(range(len(self.job)))
        arcs.add_edges_from(chain.from_iterable(map(pairwise, chain(routes, self.queues))))
        arcs.add_edges_from(self.precedences)
        return arcs

    @cached_property
    def previous(self) -> dict[int, int]:
        """The tail of the machine arc into each node that has one."""
        return {after: before for queue in self.queues for before, after in pairwise(queue)}

    @cached_property
    def ends(self) -> list[Any]:
        starts = enumerate(self.start)
        return [
            None if start is None else self.after(node, start, self.duration[node])
            for node, start in starts
        ]

    def after(self, node: int, time: Any, work: int) -> Any:
        """When the node's machine has been open for so long since `time`."""
        calendar = self.calendars.get(self.machine[node]) if work else None
        return calendar.after(time, work) if calendar else time + work

    def operation(self, node: int) -> Operation:
        return self.job[node], node - self.first[self.job[node]]

    def is_route_arc(self, before: int, after: int) -> bool:
        return after == before + 1 and self.job[before] == self.job[after]


def disjunctive_graph(schedule: Schedule, *, full: bool = False) -> nx.DiGraph:
    """The order that a schedule puts on its operations, valid or not.

    Nodes are "source", "sink" and `(job, step)`, with `machine`, `duration` and `start`. An arc's
    `kind` is "route", "machine", "precedence" or "frozen". Its `weight` is the least time from the
    start of its tail to the start of its head, with lags and setups but without closed time: so
    where there is no calendar, the longest path is the makespan of the left-shifted schedule.
    Machine arcs join neighbours; with `full`, every two operations on a machine.
    """
    require_schedule(schedule)
    bare, graph, to_time = BareGraph(schedule), nx.DiGraph(), schedule.instance.to_time
    names: dict[Any, Any] = {node: bare.operation(node) for node in range(len(bare.job))}
    graph.add_nodes_from(["source", "sink"])
    for node, (job, step) in names.items():
        duration, start = to_time(bare.duration[node]), schedule.starts[job][step]
        graph.add_node((job, step), machine=bare.machine[node], duration=duration, start=start)
    for tail, head, kind, ticks in _weighted_arcs(bare, full=full):
        arc = names.get(tail, tail), names.get(head, head)
        known = graph.get_edge_data(*arc, default={"kind": kind, "weight": 0})
        graph.add_edge(*arc, kind=known["kind"], weight=max(known["weight"], to_time(ticks)))
    return graph


def _weighted_arcs(bare: BareGraph, *, full: bool) -> Iterator[tuple[Any, Any, str, int]]:
    """Two nodes may be joined more than once: the first kind counts, and the greatest weight."""
    for begin, end in pairwise(bare.first):
        yield "source", begin, "route", bare.release[begin]
        for node in range(begin, end):
            head = node + 1 if node + 1 < end else "sink"
            yield node, head, "route", bare.duration[node] + bare.lag[node]
    for before, after in bare.precedences:
        yield before, after, "precedence", bare.duration[before] + bare.lag[before]
    for queue in bare.queues:
        if bare.setup[queue[0]]:
            yield "source", queue[0], "machine", bare.setup[queue[0]]
        for before, after in combinations(queue, 2) if full else pairwise(queue):
            setup = bare.setup[after] if bare.previous[after] == before else 0
            yield before, after, "machine", bare.duration[before] + setup
    for node in range(len(bare.job)):
        if node in bare.frozen:
            yield "source", node, "frozen", bare.frozen[node][1]
        elif bare.until and (node in bare.release or node - 1 in bare.frozen):
            yield "source", node, "frozen", bare.until


def machine_queues(schedule: Schedule) -> list[list[int]]:
    """The paths of machine arcs: the operations that hold each machine in use, in order."""
    if schedule.failed_orders is not None:
        return [list(order) for order in schedule.failed_orders if order]
    starts: Any = schedule.start_ticks
    queues = defaultdict(list)
    steps = zip(schedule.machine_of.tolist(), schedule.durations.tolist(), starts, strict=True)
    for node, (machine, duration, start) in enumerate(steps):
        if duration and start is not None:
            queues[machine].append(node)
    return [sorted(queues[machine], key=starts.__getitem__) for machine in sorted(queues)]


def _setups(schedule: Schedule, queues: list[list[int]]) -> list[int]:
    """The setup before each node, looked up in the tables as they were stated."""
    instance, setups = schedule.instance, [0] * schedule.instance.n_operations
    families, tables = instance.stated_rules.families, instance.stated_rules.setups
    names = [str(name) for name in families.names] if families and tables else []
    places = {
        table: {str(name): place for place, name in enumerate(table.families, 1)}
        for table in set(tables.values())
    }
    for queue in queues:
        if families and (table := tables.get(schedule.machine_of[queue[0]])):
            rows = [
                places[table].get(names[item], -1) for item in families.of_operation[queue].tolist()
            ]
            for node, time in zip(queue, table.times[[0, *rows[:-1]], rows].tolist(), strict=True):
                setups[node] = time * instance.time_scale // table.scale
    return setups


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
