"""The link between an instance's times and dates."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from fractions import Fraction

from shoplab.models.errors import InputError
from shoplab.models.support.exact_numbers import Exact, simplest

UNITS = {
    "seconds": timedelta(seconds=1),
    "minutes": timedelta(minutes=1),
    "hours": timedelta(hours=1),
    "days": timedelta(days=1),
    "weeks": timedelta(weeks=1),
}
_MICROSECOND = timedelta(microseconds=1)


@dataclass(frozen=True)
class Timeline:
    """Time 0 is `start`, and time runs round the clock in steps of one `unit`."""

    start: datetime
    unit: str

    def __post_init__(self) -> None:
        if not isinstance(self.start, datetime):
            raise InputError(f"the start time is {self.start!r}; expected a datetime")
        if self.unit not in UNITS:
            raise InputError(f"the unit is {self.unit!r}; expected one of {', '.join(UNITS)}")

    def date_of(self, time: float) -> datetime:
        """The date and time of day at one of the instance's times."""
        try:
            return self.start + UNITS[self.unit] * time
        except OverflowError:
            raise InputError(
                f"{time} {self.unit} from {self.start} is outside the years 1 to 9999; "
                "check the unit"
            ) from None

    def time_of(self, date: datetime) -> Exact:
        """The instance's time at a date, exactly."""
        return in_unit(date - self.start, self.unit)


def stored_timeline(timeline: Timeline | None) -> dict[str, str] | None:
    return {"start": timeline.start.isoformat(), "unit": timeline.unit} if timeline else None


def in_unit(span: timedelta, unit: str) -> Exact:
    return simplest(Fraction(span // _MICROSECOND, UNITS[unit] // _MICROSECOND))
