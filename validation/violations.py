"""Finds what is wrong with a schedule, on its graph in ticks."""

from collections.abc import Container, Iterator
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

    A "mismatch" is a row of a file that contradicts the instance, such as a wrong end.
    """

    kind: Literal[
        "missing",
        "early_start",
        "route",
        "overlap",
        "cycle",
        "job_order",
        "mismatch",
        "machine",
        "setup",
        "calendar",
        "lag",
        "precedence",
        "frozen",
    ]
    message: str
    operations: tuple[Operation, ...]

    def __str__(self) -> str:
        return self.message


def find_violations(schedule: Schedule, graph: BareGraph) -> list[Violation]:
    """The causes, without what follows from them."""
    judge = _Judge(schedule.instance, graph)
    if graph.misplaced:  # without a duration, nothing more can be said of these
        return list(map(judge.wrong_machine, graph.misplaced))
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
            and_others = (
                " and the precedences"
                if set(pairwise([*cycle, cycle[0]])) & {*self.graph.precedences}
                else ""
            )
            message = f"the machine orders{and_others} form a cycle: {path}"
            yield Violation("cycle", message, self._operations(*cycle))

    def wrong_machine(self, node: int) -> Violation:
        job, step = self.graph.operation(node)
        names = [
            repr(self.instance.machine_names[on]) for on, _ in self.instance.options[job][step]
        ]
        allowed = abridged(names, _SHOWN, " or ")
        message = f"{self._step(node)} is on {self._machine(node)}, but runs only on {allowed}"
        return Violation("machine", message, self._operations(node))

    def mistimed(self) -> list[Violation]:
        graph, start, end = self.graph, self.graph.start, self.graph.ends
        precedences = set(graph.precedences)
        # An arc that leaves room for its tail's lag, and leads to no setup, is sound.
        suspects = [
            (before, after)
            for before, successors in graph.arcs.adjacency()
            if start[before] is not None
            for after in successors
            if start[after] is not None
            and (start[after] < end[before] + graph.lag[before] or graph.setup[after])
        ]
        suspects.sort(key=lambda arc: (start[arc[1]], arc[1]))
        displaced = dict(self._misdated())
        for before, after in suspects:
            if start[after] < end[before] + graph.lag[before] and after not in displaced:
                if graph.is_route_arc(before, after):
                    displaced[after] = self._broken_route(before, after)
                elif (before, after) in precedences:
                    displaced[after] = self._broken_precedence(before, after)
        # An operation that has left its place lands on others, and that is no second fault.
        on_machines: list[tuple[int | None, int]] = [(None, queue[0]) for queue in graph.queues]
        on_machines += [arc for arc in suspects if graph.previous.get(arc[1]) == arc[0]]
        clashes = (self._clash(*arc) for arc in on_machines if displaced.keys().isdisjoint(arc))
        return [*displaced.values(), *filter(None, clashes), *self._ahead_of_frozen(displaced)]

    def _misdated(self) -> Iterator[tuple[int, Violation]]:
        """The operations that break a rule whatever the others do."""
        graph = self.graph
        is_plain = not (graph.calendars or graph.frozen or graph.until)
        for node in graph.release if is_plain else graph.arcs:
            if (start := graph.start[node]) is None:
                continue
            kept, operations = graph.frozen.get(node), self._operations
            if kept and kept != (graph.machine[node], start):
                place = f"machine {self.instance.machine_names[kept[0]]!r} at {self._time(kept[1])}"
                message = f"{self._starts(node)} on {self._machine(node)}, but is frozen on {place}"
                yield node, Violation("frozen", message, operations(node))
            elif start < graph.release.get(node, start):
                yield node, self._early_start(node)
            elif not kept and graph.until and start < graph.until:
                message = (
                    f"{self._starts(node)}, but the plan is frozen until {self._time(graph.until)}"
                )
                yield node, Violation("frozen", message, operations(node))
            elif closed := self._closed(node):
                yield node, Violation("calendar", closed, operations(node))

    def _closed(self, node: int) -> str | None:
        graph, start = self.graph, self.graph.start[node]
        calendar = graph.calendars.get(graph.machine[node])
        if calendar is None or not graph.duration[node]:
            return None
        opens = calendar.stretch(start)[0]
        if opens == start and (
            calendar.resumable or graph.ends[node] == start + graph.duration[node]
        ):
            return None
        starts, machine = self._starts(node), self._machine(node)
        if opens > start:
            return f"{starts}, but {machine} is closed until {self._time(opens)}"
        return f"{starts} and may not pause, but {machine} closes before it ends"

    def _clash(self, before: int | None, after: int) -> Violation | None:
        graph, setup = self.graph, self.graph.setup[after]
        if before is not None and graph.start[after] < graph.ends[before]:
            return self._overlap(before, after)
        ready = graph.after(after, 0 if before is None else graph.ends[before], setup)
        if not setup or graph.start[after] >= ready:
            return None
        since = "its first setup" if before is None else f"the setup after {self._step(before)}"
        message = (
            f"{self._starts(after)}, but on {self._machine(after)} {since} takes "
            f"{self.instance.to_time(setup)}, until {self._time(ready)}"
        )
        nodes = (after,) if before is None else (before, after)
        return Violation("setup", message, self._operations(*nodes))

    def _ahead_of_frozen(self, displaced: Container[int]) -> Iterator[Violation]:
        for node in self.graph.frozen:
            before = self.graph.previous.get(node, node)
            if (
                before not in self.graph.frozen
                and before not in displaced
                and node not in displaced
            ):
                frozen = f"the frozen {self._step(node)} on {self._machine(node)}"
                message = f"{self._step(before)} goes before {frozen}"
                yield Violation("frozen", message, self._operations(before, node))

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
        graph, step = self.graph, self.graph.operation(before)[1]
        end, operations = graph.ends[before], self._operations(before, after)
        if graph.start[after] < end:
            cause = f"step {step} of its route ends at {self._time(end)}"
            return Violation("route", f"{self._starts(after)}, before {cause}", operations)
        cause = f"the lag after step {step} ends at {self._time(end + graph.lag[before])}"
        return Violation("lag", f"{self._starts(after)}, before {cause}", operations)

    def _broken_precedence(self, before: int, after: int) -> Violation:
        complete = self._time(self.graph.ends[before] + self.graph.lag[before])
        cause = f"its predecessor, {self._job(before)}, is complete at {complete}"
        message = f"{self._starts(after)}, before {cause}"
        return Violation("precedence", message, self._operations(before, after))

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
        return f"{self._time(self.graph.start[node])} to {self._time(self.graph.ends[node])}"

    def _time(self, ticks: Any) -> str:
        time, timeline = self.instance.to_time(ticks), self.instance.timeline
        return str(time if timeline is None else timeline.date_of(time))
