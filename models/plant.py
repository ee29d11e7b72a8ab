"""An instance with all its rules as flat integer arrays: what kernels and models read."""

from typing import NamedTuple

import numpy as np

from shoplab.models.ticks import Ints

FREE = -1  # in `frozen_option` and `frozen_start`
ALWAYS_OPEN = -1  # in `calendar_of`


class Calendars(NamedTuple):
    """The distinct calendars, one after another. `WorkingTime` explains the columns."""

    every: Ints  # (calendars,)
    open_per_cycle: Ints  # (calendars,)
    resumable: Ints  # (calendars,) 1 or 0
    window_first: Ints  # (calendars + 1,)
    opens: Ints  # (windows,)
    closes: Ints  # (windows,)
    open_before: Ints  # (windows,)
    closed_first: Ints  # (calendars + 1,)
    closed_from: Ints  # (closed periods,)
    closed_to: Ints  # (closed periods,)
    closed_at: Ints  # (closed periods,)
    lost: Ints  # (closed periods,)


class Plant(NamedTuple):
    """Read-only arrays in ticks. Operations are numbered job by job, in route order.

    An *option* is an operation on one of its machines. Without alternatives, options and
    operations have the same numbers. An option of duration 0 holds no machine: it needs no setup,
    heeds no calendar, and leaves the machine's family as it was.

    The setup before option b is `setup_times[row + option_column[b]]`, where `row` is
    `option_row[a]` after option a, and `first_row[machine]` before the machine's first operation.

    A frozen operation keeps its option and start, and comes before all free ones of its job and
    of its machine. Free ones start at `until` or later.
    """

    first: Ints  # (jobs + 1,) job j owns the operations first[j] to first[j + 1] - 1
    job: Ints  # (operations,)
    release: Ints  # (jobs,)
    lag: Ints  # (operations,) after each
    option_first: Ints  # (operations + 1,)
    option_machine: Ints  # (options,)
    option_duration: Ints  # (options,)
    option_row: Ints  # (options,)
    option_column: Ints  # (options,)
    first_row: Ints  # (machines,)
    setup_times: Ints  # the distinct matrices, row by row, after one 0 for machines without any
    calendar_of: Ints  # (machines,)
    calendars: Calendars
    predecessor_first: Ints  # (jobs + 1,)
    predecessors: Ints  # (precedences,)
    successor_first: Ints  # (jobs + 1,)
    successors: Ints  # (precedences,)
    job_rank: Ints  # (jobs,) places in an order in which each job follows its predecessors
    frozen_option: Ints  # (operations,)
    frozen_start: Ints  # (operations,)
    until: int

    @property
    def last(self) -> Ints:
        """The last operation of each job."""
        return self.first[1:] - 1

    @property
    def option_operation(self) -> Ints:
        return np.repeat(np.arange(len(self.job)), np.diff(self.option_first))

    @property
    def default_options(self) -> Ints:
        """Each operation's first option, unless it is frozen on another."""
        return np.where(self.frozen_option == FREE, self.option_first[:-1], self.frozen_option)

    @property
    def least_duration(self) -> Ints:
        """Of each operation, over the options that it may take."""
        least = np.minimum.reduceat(self.option_duration, self.option_first[:-1])
        return np.where(self.frozen_option == FREE, least, self.option_duration[self.frozen_option])

    def options_on(self, machines: Ints) -> Ints:
        """For a machine per operation, the option; -1 where the operation cannot run there."""
        operation = self.option_operation
        matching = np.flatnonzero(self.option_machine == machines[operation])
        options = np.full(len(self.job), -1)
        options[operation[matching]] = matching
        return options

    def order_by_start(self, starts: Ints) -> Ints:
        """The operations of a valid schedule, each after all that it waits for."""
        return np.lexsort((self.job_rank[self.job], starts, self.frozen_option == FREE))
