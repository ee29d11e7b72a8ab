"""The setups that each machine may still need, and the least of them into each option."""

from typing import NamedTuple

import numpy as np

from shoplab.models.plant import Plant
from shoplab.models.ticks import NO_VALUE, Ints

_MOST_ENTRIES = 20_000_000  # to read in all, about 0.2 s; other machines count as needing none


class MachineSetups(NamedTuple):
    """Families are numbered among those that the machine may still process."""

    options: Ints
    family: Ints  # of each option
    first: Ints  # (families,) from the state in which the frozen work leaves the machine
    from_other_families: Ints  # (options,) the least setup, or its own family's if it is alone
    from_other_options: Ints  # (options,) the least setup, unless it goes first
    rows: Ints  # (families,) in the `Plant`
    columns: Ints

    def times(self, plant: Plant) -> Ints:
        """(families, families), made anew: many machines may share one large table."""
        return plant.setup_times[self.rows[:, None] + self.columns]


def setups_by_machine(
    plant: Plant, on_machine: dict[int, Ints], machine_row: Ints
) -> dict[int, MachineSetups]:
    found, entries_left = {}, _MOST_ENTRIES
    for machine, options in on_machine.items():
        columns, examples, family = np.unique(plant.option_column[options], True, True)
        rows = plant.option_row[options[examples]]
        first, none = plant.setup_times[machine_row[machine] + columns], np.zeros_like(options)
        setups = MachineSetups(options, family, first, none, none, rows, columns)
        if len(columns) ** 2 > entries_left:
            found[machine] = setups
        elif (times := setups.times(plant)).any() or first.any():
            found[machine] = _with_least(setups, times)
            entries_left -= times.size
    return found


def _with_least(setups: MachineSetups, times: Ints) -> MachineSetups:
    family, within = setups.family, times.diagonal().copy()
    if len(times) > 1:
        np.fill_diagonal(times, NO_VALUE)
    entering = times.min(axis=0)
    least = np.where(np.bincount(family) > 1, np.minimum(within, entering), entering)
    return setups._replace(from_other_families=entering[family], from_other_options=least[family])
