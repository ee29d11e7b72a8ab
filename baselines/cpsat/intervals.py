"""The disjunctive model: one interval per operation, and `no_overlap` on each machine."""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

import numpy as np
from ortools.sat.python.cp_model import IntervalVar, IntVar, LinearExpr, LiteralT

from shoplab.baselines.cpsat.costs import Cost
from shoplab.baselines.cpsat.formulation import Formulation, Hints
from shoplab.baselines.cpsat.operations import Operation, Option, Window
from shoplab.baselines.cpsat.scope import worst_value
from shoplab.baselines.cpsat.setups import (
    Circuit,
    Visit,
    add_pairwise_setups,
    obeys_triangle_inequality,
)
from shoplab.models.problem import Rule, Shop
from shoplab.models.rules.working_time import ends_of
from shoplab.models.ticks import Ints


class Intervals(Formulation):
    """For job shops and one machine, with any rules."""

    operations: list[Operation]
    starts: list[IntVar]
    completions: list[LinearExpr]
    costs: list[Cost]  # the objective; then the cap or the second objective, if there is one

    def end(self, operation: int) -> LinearExpr:
        return self.operations[operation].end

    def starts_in(self, solution: Ints) -> Ints:
        return solution[[start.index for start in self.starts]]

    def options_in(self, solution: Ints) -> Ints:
        options = self.instance.plant.default_options
        for operation, option, index in self._choices:
            if solution[index]:
                options[operation] = option
        return options

    def operation_order(self, solution: Ints) -> list[int]:
        return self.instance.plant.order_by_start(self.starts_in(solution)).tolist()

    def _build(self) -> None:
        self._add_routes()
        self._add_machines()
        self._add_costs()
        self._add_job_order()
        self._before: dict[tuple[int, int], IntVar] = {}
        self._circuits: dict[bytes, tuple[Circuit, Ints]] = {}
        work = self.scope.work
        for machine in self._watched(work.on_machine if self.instance.rules else ()):
            setup_time = self._add_setups(machine) if machine in work.setups else None
            if setup_time is not None or work.has(Rule.ALTERNATIVES):
                self._add_load(machine, setup_time)

    def _add_routes(self) -> None:
        plant, model, scope = self.instance.plant, self.model, self.scope
        first, lag = plant.first.tolist(), plant.lag.tolist()
        limits = scope.earliest, scope.latest, scope.work.earliest.ends, scope.latest_end
        windows = map(Window, *(column.tolist() for column in limits))
        rows = zip(plant.job.tolist(), self._options(), windows, strict=True)
        self.operations, self._choices = [], []
        for number, (job, options, window) in self._watched(enumerate(rows)):
            step = number - first[job]
            operation = Operation(model, f"start_{job}_{step}", options, window)
            if step:
                model.add(operation.start >= self.end(number - 1) + lag[number - 1])
            self.operations.append(operation)
            self._choices += [
                (number, option.number, chosen.index)
                for option in options
                for chosen in operation.when(option.number)
            ]
        self.starts = [operation.start for operation in self.operations]
        self.completions = [self.end(last) + lag[last] for last in plant.last.tolist()]
        for before, after in self._watched(self.instance.precedences):
            model.add(self.starts[first[after]] >= self.completions[before])

    def _options(self) -> Iterator[list[Option]]:
        plant, work = self.instance.plant, self.scope.work
        machine, duration = plant.option_machine.tolist(), plant.option_duration.tolist()
        calendars = self.instance.working_times
        spans = (work.earliest.ends - work.earliest.starts).tolist()
        for number, (begin, stop) in enumerate(pairwise(plant.option_first.tolist())):
            if work.is_free[number]:
                yield [
                    Option(item, duration[item], calendars.get(machine[item]) if time else None)
                    for item, time in enumerate(duration[begin:stop], begin)
                ]
            else:
                yield [Option(int(plant.frozen_option[number]), spans[number], None)]

    def _visits(self, machine: int) -> list[Visit]:
        # Those of duration 0 are left out: `no_overlap` would keep them from lying inside others.
        work, visits = self.scope.work, []
        options = work.on_machine[machine]
        columns = options, work.operation[options], work.plant.option_duration[options]
        for option, number, duration in zip(*(item.tolist() for item in columns), strict=True):
            operation = self.operations[number]
            visits.append(
                Visit(number, operation.working_start(option), duration, operation.when(option))
            )
        return visits

    def _ready(self, machine: int) -> int:
        """The working time at which the machine has done its frozen work."""
        free, calendar = (
            self.scope.work.machine_free[machine],
            self.instance.working_times.get(machine),
        )
        return calendar.worked(int(free)) if calendar else int(free)

    def _add_machines(self) -> None:
        work = self.scope.work
        for machine, options in sorted(work.on_machine.items(), key=lambda item: item[1][0]):
            visits, ready = self._visits(machine), self._ready(machine)
            setups = work.setup_between[options].tolist()
            pairs = self._watched(zip(visits, setups, strict=True))
            self.model.add_no_overlap([self._interval(*pair) for pair in pairs])
            for visit, setup in zip(visits, work.least_setup[options].tolist(), strict=True):
                if ready + setup:
                    self.model.add(visit.start >= ready + setup).only_enforce_if(visit.when)

    def _interval(self, visit: Visit, setup: int) -> IntervalVar:
        """In working time, from the start of the least setup that the visit needs."""
        operation, begin, size = self.operations[visit.operation], visit.start, visit.duration
        if visit.when:
            return self.model.new_optional_fixed_size_interval_var(
                begin - setup, size + setup, visit.when[0], ""
            )
        if begin is operation.start and not setup:
            return operation.interval
        return self.model.new_fixed_size_interval_var(begin - setup, size + setup, "")

    def _add_costs(self) -> None:
        instance, plant = self.instance, self.instance.plant
        latest = self.scope.latest_end[plant.last] + plant.lag[plant.last]
        totals = [(instance.criterion, self.objective)]
        if instance.cap:
            totals.append(
                (instance.cap.criterion, self.model.new_int_var(0, instance.cap.limit, ""))
            )
        elif instance.then:
            criterion = instance.criterion_of(instance.then)
            worst = worst_value(criterion, int(latest.max()))
            totals.append((criterion, self.model.new_int_var(0, worst, str(instance.then))))
        self.costs = [Cost(self.model, *total, self.completions, latest) for total in totals]

    def _add_job_order(self) -> None:
        """For a subclass: make all machines follow one order."""

    def _goes_before(self, operation: int, other: int) -> LiteralT:
        """For two operations, the lower one first: whether it is first, if they share a machine."""
        if (operation, other) not in self._before:
            self._before[operation, other] = self.model.new_bool_var("")
        return self._before[operation, other]

    def _add_setups(self, machine: int) -> LinearExpr | None:
        """Returns the machine's total setup after its first operation, where the model has that."""
        instance, setups = self.instance, self.scope.work.setups[machine]
        visits, ready = self._visits(machine), self._ready(machine)
        times = setups.times(instance.plant).tolist()
        if obeys_triangle_inequality(instance.plant, setups):
            add_pairwise_setups(self.model, visits, setups, times, self._goes_before, self._watched)
            for visit, setup in zip(visits, setups.first[setups.family].tolist(), strict=True):
                self.model.add(visit.start >= ready + setup).only_enforce_if(visit.when)
            # The makespan of one job order is much like a tour, which a circuit bounds well.
            if instance.shop is Shop.JOB_SHOP or not instance.criterion.takes_maximum:
                return None
        # The machines of a flow shop share a circuit if the same jobs visit them.
        is_shared = instance.shop is Shop.FLOW_SHOP
        key = (instance.plant.job[setups.options] if is_shared else setups.options).tobytes()
        if key not in self._circuits:
            self._circuits[key] = Circuit(self.model, visits, self._watched), setups.options
        return self._circuits[key][0].add_setups(visits, setups, times, ready)

    def _add_load(self, machine: int, setup_time: LinearExpr | None) -> None:
        """A machine's work lies between its earliest head and its shortest tail.

        `no_overlap` learns this only once the operations are assigned and ordered.
        """
        work = self.scope.work
        options = work.on_machine[machine]
        operations = work.operation[options]
        taken = [self.operations[a].takes(b) for a, b in zip(operations, options, strict=True)]
        setups = work.least_setup[options] * (setup_time is None)
        load = LinearExpr.weighted_sum(
            taken, (work.plant.option_duration[options] + setups).tolist()
        )
        load += 0 if setup_time is None else setup_time
        heads, last = self.scope.earliest[operations], int(self.scope.latest_end[operations].max())
        if calendar := self.instance.working_times.get(machine):
            room = calendar.worked(last) - calendar.worked(int(heads.min())) + int(setups.max())
            self.model.add(load <= room)
        for total, deliveries in self._maxima:
            if (delivery := int(deliveries[operations].min())) > -last:
                self.model.add(total >= int((heads - setups).min()) + load + delivery)

    @cached_property
    def _maxima(self) -> list[tuple[IntVar, Ints]]:
        costs = (cost for cost in self.costs if cost.criterion.takes_maximum)
        return [(cost.total, self.scope.work.deliveries(cost.criterion)) for cost in costs]

    def _hints(self, starts: Ints, options: Ints) -> Hints:
        instance, plant = self.instance, self.instance.plant
        ends = ends_of(plant, instance.working_times, starts, options)
        rows = zip(self.operations, options.tolist(), starts.tolist(), ends.tolist(), strict=True)
        for operation, *values in rows:
            yield from operation.hints(*values)
        for cost in self.costs:
            yield from cost.hints(instance.completions(starts, options))
        for (one, other), before in self._before.items():
            yield before, int(starts[one] < starts[other])
        for circuit, visits in self._circuits.values():
            operations = self.scope.work.operation[visits]
            taken = np.flatnonzero(options[operations] == visits)
            yield from circuit.hints(taken[np.argsort(starts[operations[taken]])].tolist())
