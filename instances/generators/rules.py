"""Random setups, calendars, lags and precedences, as keywords of the constructors."""

import numpy as np

from shoplab.instances.generators.kinds import Size
from shoplab.models.errors import InputError
from shoplab.models.instance import Options
from shoplab.models.limits import MAX_SETUP_ENTRIES
from shoplab.models.rules.calendar import Calendar

_SHARE = 0.2  # of the steps that have a lag, and of the jobs that wait for others
_NEAR = 10  # a job waits for some of this many before it, as the parts of one order do
_HOURS_OF_LONGEST_STEP = 8  # so that every step fits in one shift
_WEEK = 7 * 24


def _daily(days: int, *shifts: tuple[int, int]) -> list[tuple[int, int]]:
    return [(24 * day + begin, 24 * day + end) for day in range(days) for begin, end in shifts]


# The open hours of a week that begins with Monday's first shift, and whether work may pause.
_SHIFT_PATTERNS = (
    (_daily(5, (0, 16)), True),
    (_daily(6, (0, 7), (8, 16)), True),
    (_daily(5, (0, 24)), False),
    (_daily(6, (0, 16)), False),
)


def random_setups(random: np.random.Generator, size: Size, families: int, longest: int) -> Options:
    """One matrix per machine, with no setup within a family, or before the first operation."""
    if size.machines * families**2 > MAX_SETUP_ENTRIES:
        raise InputError(
            f"{families:,} families on {size.machines:,} machines make more than "
            f"{MAX_SETUP_ENTRIES:,} setups; give fewer families"
        )
    times = random.integers(1, longest, (size.machines, families, families), endpoint=True)
    times[:, np.arange(families), np.arange(families)] = 0
    of_job = None if families == size.jobs else random.permutation(size.jobs) % families
    return Options(families=of_job, setups=dict(enumerate(times)))


def random_calendars(random: np.random.Generator, size: Size, longest: int, length: int) -> Options:
    """Weekly shifts, and on each machine one stop that begins before `length`."""
    hour = -(-longest // _HOURS_OF_LONGEST_STEP)
    calendars = {}
    for machine in range(size.machines):
        hours, resumable = _SHIFT_PATTERNS[random.integers(len(_SHIFT_PATTERNS))]
        stop = int(random.integers(length))
        calendars[machine] = Calendar(
            open=[(begin * hour, end * hour) for begin, end in hours],
            every=_WEEK * hour,
            closed=[(stop, stop + int(random.integers(1, 2 * longest, endpoint=True)))],
            resumable=resumable,
        )
    return Options(calendars=calendars)


def random_lags(random: np.random.Generator, size: Size, longest: int) -> Options:
    lags = np.zeros(size.jobs * size.steps, np.int64)
    waiting = _some(random, len(lags))
    lags[waiting] = random.integers(1, longest, len(waiting), endpoint=True)
    return Options(lags=lags.reshape(size.jobs, size.steps).tolist())


def random_precedences(random: np.random.Generator, size: Size) -> Options:
    """Each job waits only for earlier ones, so there is no cycle."""
    later = np.repeat(1 + _some(random, size.jobs - 1), 2)
    earlier = random.integers(np.maximum(later - _NEAR, 0), later)
    return Options(precedences=sorted(set(zip(earlier.tolist(), later.tolist(), strict=True))))


def _some(random: np.random.Generator, count: int) -> np.ndarray:
    """At least one, so that a tiny instance has the rule too."""
    return random.choice(count, int(np.ceil(_SHARE * count)), replace=False)
