"""Iterated greedy for permutation flow shops; without rules, from ever wider beam searches."""

from dataclasses import dataclass

from shoplab.heuristics.flow_shop.beam import Beams
from shoplab.heuristics.flow_shop.makespan.scan_tables import Tables, tables_of
from shoplab.heuristics.flow_shop.walker import LineWalker, ScanWalker, Walker
from shoplab.heuristics.job_orders.problem import FreeWork
from shoplab.heuristics.job_orders.search import Annealing
from shoplab.heuristics.job_orders.starts import offer_starts
from shoplab.models.problem import Objective, Rule
from shoplab.models.running.method import Method, parameter
from shoplab.models.running.run import Run

# The defaults of `removed` and `temperature`. Setups make local optima deeper.
_PLAIN = {Objective.MAKESPAN: (2, 0.08), Objective.TARDINESS: (4, 3.0)}
_WITH_SETUPS = 5, 0.25
_FULL_HEAT_JOBS = 50  # beyond that the temperature falls, as each job gets fewer tries
_OPENING_OPERATIONS = 10_000  # summed over the iterations before the first beam
_SHORTEST_WALK = 5
# Beams do badly where few jobs need be late. Then walks from the best order get most of the time.
_LONG_WALK = 400
_LONE_WALK = 20_000  # iterations from one start, without beams
# Iterations for each unit of a beam's width are this over the square of the number of jobs: the
# more jobs, the less a walk adds to what a beam has found.
_WALK_FOR_WIDTH = {Objective.MAKESPAN: 1500, Objective.TARDINESS: 120}


@dataclass(frozen=True, kw_only=True)
class IteratedGreedy(Method):
    """Removes some jobs, puts each back where it costs least, and descends to a local optimum."""

    removed: int | None = parameter(
        None, "jobs removed in an iteration; none: 2 to 5, by objective and rules", low=1, high=32
    )
    temperature: float | None = parameter(
        None, "at the start of a walk, in mean durations; none: by objective and size"
    )
    beams: bool = parameter(True, "whether walks start from beam searches")

    def search(self, run: Run) -> None:
        tables = tables_of(run.instance)
        if not (tables or run.instance.is_plain):
            where = "on this problem, which is searched by annealing"
            self._warn_of_unused(where, "removed", "temperature", "beams")
            Annealing().search(run)
            return
        if Rule.SETUPS in run.instance.rules:
            offer_starts(run, FreeWork(run.instance))
        run.on_all_workers(lambda worker: self._work(run, worker, tables))

    def _walker(self, run: Run, worker: int, tables: Tables | None) -> Walker:
        instance, temperature = run.instance, self.temperature
        removed, heat = (
            _WITH_SETUPS if Rule.SETUPS in instance.rules else _PLAIN[instance.objective]
        )
        if temperature is None:
            temperature = heat * min(_FULL_HEAT_JOBS / instance.n_jobs, 1)
        settings = run, worker, self.removed or removed, temperature
        return ScanWalker(*settings, tables) if tables else LineWalker(*settings)

    def _work(self, run: Run, worker: int, tables: Tables | None) -> None:
        if not run.proceed():
            return
        instance, objective = run.instance, run.instance.objective
        walker = self._walker(run, worker, tables)
        beams = Beams(run, worker) if self.beams and instance.is_plain else None
        order, iterations = None, max(_OPENING_OPERATIONS // instance.n_operations, 1)
        while run.proceed():
            order = run.best_job_order() if order is None else order
            assert order is not None
            walker.walk(order, iterations)
            order, iterations = None, _LONE_WALK
            if beams and not beams.exhausted and run.proceed():
                width = beams.width
                order = beams.search()
                iterations = (
                    _SHORTEST_WALK + _WALK_FOR_WIDTH[objective] * width // instance.n_jobs**2
                )
                if beams.outclassed:
                    order, iterations = None, _LONG_WALK + width
