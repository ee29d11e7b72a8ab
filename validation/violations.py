"""Finds what is wrong with a schedule, on its graph in ticks."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, groupby, pairwise
from typing import Any, Literal

import networkx as nx

from shoplab.models.instance import Instance
from shoplab.models.problem import Shop
from shoplab.models.schedule import Schedule
from shoplab.models.support.wording import abridged
from shoplab.validation.graph import BareGraph, Operation, shortest_cycle_through_a_node

_SHOWN = 12  # steps or arcs in one message


@dataclass(frozen=True)
class Violation:
    """One cause of a schedule's being invalid. `operations` are (job position, step).

    A "mismatch" is a row of a file that contradicts the instance, such as a wrong machine.
    """

    kind: Literal["missing", "early_start", "route", "overlap", "cycle", "job_order", "mismatch"]
    message: str
    operations: tuple[Operation, ...]

    def __str__(self) -> str:
        return self.message


def find_violations(schedule: Schedule, graph: BareGraph) -> list[Violation]:
    """The causes, without what follows from them."""
    judge = _Judge(schedule.instance, graph)
    if schedule.failed_orders is not None:
        # Many operations lack a start here, but only because they wait for these.
        listed = {node for queue in graph.queues for node in queue}
        unlisted = [node for node in graph.arcs if graph.duration[node] and node not in listed]
        return [*judge.missing(unlisted), *judge.cycle()]
    unstarted = [node for node, start in enumerate(graph.start) if start is None]
    violations = [*judge.missing(unstarted), *judge.mistimed()]
    if not violations and schedule.instance.shop is Shop.FLOW_SHOP:
        violations += judge.mixed_job_orders()
    return violations


@dataclass(frozen=True)
class _Judge:
    instance: Instance
    graph: BareGraph

    def missing(self, nodes: list[int]) -> Iterator[Violation]:
        for _, group in groupby(nodes, key=self.graph.job.__getitem__):
            absent = list(group)
            steps = abridged([str(step) for _, step in self._operations(*absent)], _SHOWN)
            verb = f"steps {steps} are" if len(absent) > 1 else f"step {steps} is"
            message = f"{self._job(absent[0])}: {verb} missing"
            yield Violation("missing", message, self._operations(*absent))

    def cycle(self) -> Iterator[Violation]:
        if cycle := shortest_cycle_through_a_node(self.graph.arcs):
            path = abridged([self._step(node) for node in (*cycle, cycle[0])], _SHOWN, " -> ")
            message = f"the machine orders form a cycle: {path}"
            yield Violation("cycle", message, self._operations(*cycle))

    def mistimed(self) -> list[Violation]:
        graph, start, duration = self.graph, self.graph.start, self.graph.duration
        broken = [
            (before, after)
            for before, successors in graph.arcs.adjacency()
            if start[before] is not None
            for after in successors
            if start[after] is not None and start[after] < start[before] + duration[before]
        ]
        broken.sort(key=lambda arc: (start[arc[1]], arc[1]))
        off_route = {
            node: self._early_start(node)
            for node, release in graph.release.items()
            if start[node] is not None and start[node] < release
        }
        off_route |= {
            arc[1]: self._broken_route(*arc) for arc in broken if graph.is_route_arc(*arc)
        }
        # An operation that has left its route lands on others, and that is no second fault.
        overlaps = [self._overlap(*arc) for arc in broken if off_route.keys().isdisjoint(arc)]
        return [*off_route.values(), *overlaps]

    def mixed_job_orders(self) -> Iterator[Violation]:
        job = self.graph.job
        evidence = {
            (job[before], job[after]): (before, after)
            for queue in self.graph.queues
            for before, after in pairwise(queue)
        }
        jobs = nx.DiGraph()
        jobs.add_edges_from(evidence)
        if cycle := shortest_cycle_through_a_node(jobs):
            arcs = [evidence[pair] for pair in pairwise([*cycle, cycle[0]])]
            facts = [
                f"{self._job(before)} is before {self._job(after)} on {self._machine(before)}"
                for before, after in arcs
            ]
            message = f"a flow shop needs one job order, but {abridged(facts, _SHOWN, ', and ')}"
            yield Violation("job_order", message, self._operations(*chain(*arcs)))

    def _early_start(self, node: int) -> Violation:
        message = (
            f"{self._starts(node)}, before its release at {self._time(self.graph.release[node])}"
        )
        return Violation("early_start", message, self._operations(node))

    def _broken_route(self, before: int, after: int) -> Violation:
        step, end = self.graph.operation(before)[1], self._time(self.graph.end(before))
        message = f"{self._starts(after)}, before step {step} of its route ends at {end}"
        return Violation("route", message, self._operations(before, after))

    def _overlap(self, *pair: int) -> Violation:
        one, other = (f"{self._step(node)} ({self._span(node)})" for node in pair)
        message = f"{one} and {other} overlap on {self._machine(pair[0])}"
        return Violation("overlap", message, self._operations(*pair))

    def _operations(self, *nodes: int) -> tuple[Operation, ...]:
        return tuple(map(self.graph.operation, nodes))

    def _job(self, node: int) -> str:
        return f"job {self.instance.job_names[self.graph.job[node]]!r}"

    def _step(self, node: int) -> str:
        return f"{self._job(node)} step {self.graph.operation(node)[1]}"

    def _machine(self, node: int) -> str:
        return f"machine {self.instance.machine_names[self.graph.machine[node]]!r}"

    def _starts(self, node: int) -> str:
        return f"{self._step(node)} starts at {self._time(self.graph.start[node])}"

    def _span(self, node: int) -> str:
        return f"{self._time(self.graph.start[node])} to {self._time(self.graph.end(node))}"

    def _time(self, ticks: Any) -> str:
        time, timeline = self.instance.to_time(ticks), self.instance.timeline
        return str(time if timeline is None else timeline.date_of(time))
