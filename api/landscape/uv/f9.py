"""The paper's test functions of nine valleys, and its runs of UNDX with DDA on them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Unpack

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shoplab.landscape.tasks import Crew, Effort, Task, new_task
from shoplab.landscape.uv import undx
from shoplab.landscape.uv.counting import Census, tally
from shoplab.landscape.uv.undx import SIDE, Surface
from shoplab.models.errors import InputError
from shoplab.models.support.arguments import require_amount, require_whole
from shoplab.models.ticks import Floats

SUCCESS = 1e-7
_RADII = [round(0.03 * step, 2) for step in range(1, 31)]
_MOST_MEMBERS = 100_000


@dataclass(frozen=True, kw_only=True)
class F9:
    """A function on (0, 3) x (0, 3), with a rippled valley in each unit square.

    The valley in square (`r1`, `r2`) has its bottom at 0, and the others at `a`. `b` is the height
    of the ripples, `c` their number in a square, and `d` the narrowness of their bays. The defaults
    give the paper's f9c. Call it with coordinates, which may be arrays.
    """

    r1: int = 1
    r2: int = 1
    a: float = 0.005
    b: float = 1.0
    c_opt: int = 16
    c_loc: int = 16
    d_opt: int = 4
    d_loc: int = 4

    def __post_init__(self) -> None:
        for name in ("r1", "r2"):
            if require_whole(name, square := getattr(self, name), minimum=0) >= SIDE:
                raise InputError(f"{name} is {square}; expected 0, 1 or 2")
        for name in ("a", "b"):
            require_amount(name, getattr(self, name))
        for name in ("c_opt", "c_loc"):
            if require_whole(name, ripples := getattr(self, name), minimum=0) % 2:
                raise InputError(
                    f"{name} is {ripples}; only an even number puts a bay at the centre"
                )
        for name in ("d_opt", "d_loc"):
            require_whole(name, getattr(self, name), minimum=1)

    def __call__(self, x1: ArrayLike, x2: ArrayLike) -> Any:
        points = np.stack(np.broadcast_arrays(x1, x2), axis=-1).astype(float)
        if not ((points >= 0) & (points < SIDE)).all():
            raise InputError(f"f9 is defined from 0 up to {SIDE} in both coordinates")
        values = np.empty(points.shape[:-1])
        undx.evaluate_each(self._surface, points.reshape(-1, 2), values.reshape(-1))
        return values[()]

    def trials(
        self,
        population: int,
        trials: int = 60,
        generations: int = 1000,
        *,
        second_step: bool = True,
        **effort: Unpack[Effort],
    ) -> pd.DataFrame:
        """A row for each run of UNDX with DDA: its generations, best value and success (< 1e-7).

        With `second_step`, a child that loses to its nearer parent may replace the other.
        """

        def trial(task: Task) -> tuple[int, int, float, bool]:
            states = self._evolve(population, generations, second_step, task)
            bests = [values.min() for _, values in states]
            return task.number, len(bests) - 1, bests[-1], bests[-1] < SUCCESS

        rows = Crew(**effort).gather(trial, require_whole("trials", trials, 1), "a trial on f9")
        columns = ["trial", "generations", "best", "success"]
        return pd.DataFrame(rows, columns=columns).set_index("trial")

    def census(
        self,
        population: int,
        trial: int = 0,
        generations: int = 1000,
        *,
        seed: int = 0,
        second_step: bool = True,
    ) -> Census:
        """The members within 0.03, 0.06, ... 0.9 of the optimum, in that row of `trials`."""
        numbers = require_whole("seed", seed, 0), require_whole("trial", trial, 0)
        task = new_task(*numbers, np.zeros(1, np.int64), "a trial on f9")
        distances, best = [], []
        for points, values in self._evolve(population, generations, second_step, task):
            distances.append(np.hypot(*(points - (self.r1 + 0.5, self.r2 + 0.5)).T))
            best.append(values.min())
        return tally(distances, best, _RADII)

    def _evolve(
        self, size: int, generations: int, second_step: bool, task: Task
    ) -> Iterator[tuple[Floats, Floats]]:
        if require_whole("population", size, minimum=3) > _MOST_MEMBERS:
            raise InputError(f"population is {size}; at most {_MOST_MEMBERS:,} are supported")
        points, surface = task.rng.uniform(0, SIDE, (size, 2)), self._surface
        values = self(*points.T)
        yield points, values
        for _ in range(require_whole("generations", generations, minimum=0)):
            if values.min() < SUCCESS or task.stop_flag[0]:
                return
            undx.alternate(surface, points, values, bool(second_step), task.random)
            yield points, values

    @property
    def _surface(self) -> Surface:
        ripples, narrowness = (self.c_loc, self.c_opt), (self.d_loc, self.d_opt)
        square = int(self.r1 * SIDE + self.r2)
        return Surface(
            square, float(self.a), float(self.b), np.array(ripples), np.array(narrowness)
        )
