"""A flow shop as one machine, on which each job is one operation."""

from typing import Any

import numpy as np

from shoplab.heuristics.dispatching.outline import Outline
from shoplab.models.plant import ALWAYS_OPEN, Plant


def whole_jobs(outline: Outline) -> Outline:
    ticks, heads = outline.ticks, outline.ticks.first[:-1]
    jobs = np.arange(len(heads))
    whole = ticks._replace(
        first=np.arange(len(jobs) + 1), job=jobs, machine=np.zeros_like(jobs), duration=ticks.work
    )
    return Outline(whole, outline.lead[heads], np.add.reduceat(outline.setups, heads))


def line_of(plant: Plant, outline: Outline) -> Plant:
    """A job holds the line for its mean duration. The setups are those of the machine with most."""
    machines, jobs = len(plant.first_row), np.arange(len(plant.release))
    machine = int(np.bincount(outline.ticks.machine, outline.setups).argmax())
    operations, ranges = plant.first[:-1] + machine, np.arange(len(jobs) + 1)
    arrays: dict[str, Any] = {
        "first": ranges,
        "job": jobs,
        "lag": np.zeros_like(jobs),
        "option_first": ranges,
        "option_machine": np.zeros_like(jobs),
        "option_duration": -(-outline.ticks.work // machines),
        "option_row": plant.option_row[operations],
        "option_column": plant.option_column[operations],
        "first_row": plant.first_row[[machine]],
        "calendar_of": np.array([ALWAYS_OPEN]),
        "frozen_option": plant.frozen_option[operations],
        "frozen_start": plant.frozen_start[operations],
    }
    for array in arrays.values():
        array.flags.writeable = False
    return plant._replace(**arrays)
