"""Calls CP-SAT so that it stops when a run does."""

import math
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from shoplab.baselines.cpsat.settings import parse
from shoplab.models.errors import InputError
from shoplab.models.limits import MAX_TICKS
from shoplab.models.running.run import TICK, Run
from shoplab.models.running.threads import THREAD_NAME
from shoplab.models.ticks import Ints

# CP-SAT's deterministic time is the one measure of its work that is the same on every machine.
_DETERMINISTIC_TIME_PER_ITERATION = 1e-4


class Listener:
    """Hears from a search, on CP-SAT's threads."""

    def on_solution(self, solution: Ints) -> None:
        """Take the value of every variable."""

    def on_bound(self, bound: int) -> None:
        """Take a lower bound on the objective of the model."""

    def has_heard_enough(self) -> bool:
        return False


class Outcome(NamedTuple):
    status: str  # OPTIMAL, FEASIBLE, INFEASIBLE, MODEL_INVALID or UNKNOWN
    solution: Ints | None
    conflicts: int
    message: str


def call_cpsat(
    run: Run, model: cp_model.CpModel, settings: list[str], listener: Listener
) -> Outcome:
    """Solve until CP-SAT, the run or the listener is done. Later settings override earlier ones."""
    solver = _solver(run, settings)
    relay = _Relay(listener)
    solver.best_bound_callback = relay.on_bound
    with ThreadPoolExecutor(1, THREAD_NAME) as thread:
        solving = thread.submit(solver.solve, model, relay)
        while not wait([solving], TICK).done:
            # One request is not enough: it is lost if the search has not yet begun.
            if run.stopped() or relay.error or listener.has_heard_enough():
                solver.stop_search()
    status, response = solving.result().name, solver.response_proto
    found = status in ("OPTIMAL", "FEASIBLE")
    if found:  # otherwise the bound may read 0, because the search never began
        relay.on_bound(response.best_objective_bound)
        if (
            status == "OPTIMAL"
            and abs(response.objective_value - response.best_objective_bound) > 0.5
        ):
            status = "FEASIBLE"  # it has only reached a gap limit
    if relay.error:
        raise relay.error
    if status == "MODEL_INVALID" and not model.validate():
        raise InputError(f"CP-SAT refuses its parameters: {response.solution_info}")
    run.count(iterations=math.ceil(response.deterministic_time / _DETERMINISTIC_TIME_PER_ITERATION))
    solution = np.array(list(response.solution), np.int64) if found else None
    return Outcome(status, solution, response.num_conflicts, response.solution_info)


def _solver(run: Run, settings: list[str]) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.num_workers = run.workers
    parameters.random_seed = run.seed % 2**31
    parameters.catch_sigint_signal = False
    if run.budget.max_iterations is not None:
        parameters.max_deterministic_time = run.iterations_left * _DETERMINISTIC_TIME_PER_ITERATION
    for text in settings:
        parameters.merge_from(parse(text))
    if parameters.num_search_workers:  # the older name, which CP-SAT refuses beside the newer
        parameters.num_workers = 0
    # Standard output is kept for results.
    parameters.log_to_stdout = False
    if parameters.log_search_progress:
        solver.log_callback = lambda line: print(line, file=sys.stderr, flush=True)
    return solver


class _Relay(cp_model.CpSolverSolutionCallback):
    """Keeps errors from unwinding through CP-SAT's threads, which would abort the process."""

    def __init__(self, listener: Listener) -> None:
        super().__init__()
        self._listener = listener
        self._lock = threading.Lock()
        self.error: Exception | None = None

    def on_solution_callback(self) -> None:
        solution = np.array(list(self.response_proto.solution), np.int64)
        self._relay(lambda: self._listener.on_solution(solution))

    def on_bound(self, bound: float) -> None:
        # It stands for a whole number, which presolve's scaling may leave a hair too low. A double
        # is exact only up to 2^53.
        if 0 <= bound < math.inf:
            self._relay(lambda: self._listener.on_bound(min(round(bound), MAX_TICKS)))

    def _relay(self, tell: Callable[[], None]) -> None:
        with self._lock:
            try:
                tell()
            except Exception as error:
                self.error = self.error or error
