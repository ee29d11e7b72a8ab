"""The search for large shops: tabu walks on one window of the schedule after another.

An iteration costs time in proportion to the operations that it sweeps, so it is far cheaper in a
window. And all its moves are near each other, where they can add up to a gain.
"""

import threading
from functools import partial
from itertools import chain

import numpy as np

from shoplab.heuristics.job_shop.makespan.graph import load_order, new_graph, slack_centres
from shoplab.heuristics.job_shop.makespan.recorder import PlainRecorder
from shoplab.heuristics.job_shop.makespan.shop import Order, order_by
from shoplab.heuristics.job_shop.makespan.starts import Starts
from shoplab.heuristics.job_shop.makespan.walker import PlainWalker
from shoplab.heuristics.job_shop.makespan.window import Window, cut_window
from shoplab.models.kernels.random import drawn_state
from shoplab.models.running.run import Run

_NARROWEST = 1000  # operations
_NARROWEST_PER_MACHINE = 10
_SHORTEST_WALK = 1500
_WALK_GROWTH = 20  # walks lengthen by this much per iteration and operation, as gains get rarer
_TRIAL = 20  # iterations per operation
_HOPELESS = 1.5  # a start so many times as long as the best gets no trial


def search_by_windows(run: Run, walk_length: int | None, tenure: int) -> None:
    """Give each promising start a short trial, then go on with the best."""
    recorder = PlainRecorder(run)
    starts, rng = Starts(recorder), np.random.default_rng(run.seed)
    dispatched = starts.best(run, rng)
    if not run.proceed():
        return
    orders = dispatched, starts.evenly_paced()
    drafts = [_Draft(recorder, order, walk_length, tenure) for order in orders]
    if drafts[1].makespan > _HOPELESS * drafts[0].makespan:
        drafts.pop()
    rngs = rng.spawn(run.workers)
    for draft in drafts:
        with run.phase(iterations=_TRIAL * recorder.shop.size) as trial:
            trial.on_all_workers(partial(draft.improve, trial, rngs))
    best = min(drafts, key=lambda draft: draft.makespan)
    run.on_all_workers(partial(best.improve, run, rngs))


class _Draft:
    """One schedule, of which each worker borrows a different window."""

    def __init__(
        self, recorder: PlainRecorder, order: Order, walk_length: int | None, tenure: int
    ) -> None:
        self._recorder, self._walk_length, self._tenure = recorder, walk_length, tenure
        self._graph = new_graph(recorder.shop)
        self._narrowest = max(_NARROWEST, _NARROWEST_PER_MACHINE * recorder.shop.n_machines)
        self._lock = threading.Lock()
        self._lent: dict[int, tuple[int, int]] = {}  # a span of the order, by worker
        self._load(order)

    def improve(self, run: Run, rngs: list[np.random.Generator], worker: int) -> None:
        rng = rngs[worker]
        random = drawn_state(rng)
        while run.proceed():
            if (window := self._borrow(worker, rng)) is None:
                run.wait(0.01)
                continue
            graph = new_graph(window.shop, self._graph.duration.dtype)
            length = _SHORTEST_WALK + _WALK_GROWTH * run.iterations // len(self._graph.order)
            walker = PlainWalker(graph, random, self._tenure)
            walker.walk(run, window.order, self._walk_length or length)
            # A window with no critical operation may take no step, yet the count must run out.
            run.count(iterations=min(1, run.iterations_left))
            self._give_back(worker, window.operations[graph.order])

    def _borrow(self, worker: int, rng: np.random.Generator) -> Window | None:
        """A random window that overlaps no other, or None if the place that was drawn is taken."""
        # Most are narrow, but some gains need a move across much of the schedule.
        reach = int(self._narrowest * (1 + rng.pareto(2)) / 2)
        centre = int(rng.integers(len(self._graph.order)))
        with self._lock:
            if (news := self._recorder.news()) is not None:
                self._lent.clear()  # those are windows of a schedule that is now outdone
                self._load(news)
            for low, high in self._free_stretches():
                if low <= centre < high:
                    span = max(centre - reach, low), min(centre + reach, high)
                    self._lent[worker] = span
                    return cut_window(self._recorder.shop, self._graph, *span)
        return None

    def _give_back(self, worker: int, stretch: Order) -> None:
        with self._lock:
            if span := self._lent.pop(worker, None):
                order = self._graph.order.copy()
                order[slice(*span)] = stretch
                self._load(order)

    def _load(self, order: Order) -> None:
        """Take this schedule, sorted by time so that a window is a slice of time."""
        load_order(self._graph, order)
        times = slack_centres(self._graph)
        for low, high in self._free_stretches():
            order[low:high] = order[low:high][order_by(times[order[low:high]])]
        self.makespan = load_order(self._graph, order)
        self._recorder.offer(order, self.makespan)

    def _free_stretches(self) -> list[tuple[int, int]]:
        edges = [0, *sorted(chain(*self._lent.values())), len(self._graph.order)]
        return list(zip(edges[::2], edges[1::2], strict=True))
