"""How long a step lasts: its fixed setup, and its work divided by the machine's speed."""

from fractions import Fraction

from shoplab.instances.numerals import write_numeral
from shoplab.instances.tables.joining.machines import Machines
from shoplab.instances.tables.joining.routes import Step, Work
from shoplab.instances.tables.joining.values import Values
from shoplab.instances.tables.recognition.findings import Findings
from shoplab.instances.tables.recognition.reading import Reading
from shoplab.models.errors import InputError
from shoplab.models.support.exact_numbers import Exact, common_scale, simplest

Options = dict[str, Exact]  # a step's duration on each of its machines

# Each further speed or rate multiplies the ticks in a unit. Up to this many, times stay exact.
_FINEST_EXACT = 3600
_RESOLUTIONS = {
    "seconds": (Fraction(1, 100), "0.01 seconds"),
    "minutes": (Fraction(1, 60), "whole seconds"),
    "hours": (Fraction(1, 3600), "whole seconds"),
    "days": (Fraction(1, 1440), "whole minutes"),
}
_WITHOUT_UNIT = (Fraction(1, 1000), "0.001")


class Durations:
    def __init__(self, reading: Reading, machines: Machines, values: Values) -> None:
        self._reading, self._machines = reading, machines
        fixed = zip(
            *(values.durations(reading, role) for role in ("setup", "teardown")), strict=True
        )
        self._fixed = [(setup or 0) + (teardown or 0) for setup, teardown in fixed]
        self._remaining = values.durations(reading, "remaining")
        self._quantities = values.numbers(reading, "quantity")
        self._is_plain = not (machines.speed or machines.setup or "remaining" in reading.roles)
        self.are_divided = "rate" in reading.roles or bool(machines.rate)
        self.are_divided |= any(speed != 1 for speed in machines.speed.values())

    def of_step(self, step: Step, job: str, quantity: Exact | None) -> Options:
        if self._is_plain and len(step) == 1:  # nearly every step of a large table
            row, machines, whole, per_piece = step[0]
            if whole is not None and per_piece is None and not self._fixed[row]:
                return (
                    {machines[0]: whole} if len(machines) == 1 else dict.fromkeys(machines, whole)
                )
        options: Options = {}
        for work in step:
            row = work.row
            if (left := self._remaining[row]) is not None:
                options |= dict.fromkeys(work.machines, left)
            else:
                pieces = quantity if self._quantities[row] is None else self._quantities[row]
                options |= self._on_machines(work, job, pieces)
        return options

    def _on_machines(self, work: Work, job: str, pieces: Exact | None) -> Options:
        machines, fixed = self._machines, self._fixed[work.row]
        if work.whole == 0 and not work.per_piece and (self._reading.across or not fixed):
            return dict.fromkeys(work.machines, 0)
        by_rate = work.whole is None and work.per_piece is None
        if pieces is None and (by_rate or work.per_piece):
            raise InputError(f"{self._reading.place(work.row)}: job {job!r} has no quantity")
        time, options = (work.whole or 0) + (work.per_piece or 0) * (pieces or 0), {}
        for machine in work.machines:
            if by_rate:
                if machine not in machines.rate:
                    raise InputError(
                        f"{self._reading.place(work.row)}: machine {machine!r} has no rate"
                    )
                time = Fraction(pieces or 0) / machines.rate[machine]
            speed = machines.speed.get(machine, 1)
            running = time if speed == 1 else Fraction(time) / speed
            options[machine] = simplest(running + (fixed + machines.setup.get(machine, 0)))
        return options


def round_up(
    steps: list[Options], resolution: Exact | None, unit: str | None, findings: Findings
) -> None:
    """To the user's resolution; without one, only if the durations have no small common unit."""
    if resolution is not None:
        words = f"multiples of {write_numeral(resolution)} {unit or ''}".strip()
    elif common_scale(time for step in steps for time in step.values()) > _FINEST_EXACT:
        resolution, words = _RESOLUTIONS.get(unit or "", _WITHOUT_UNIT)
    else:
        return
    # Whole numbers of ticks hash and divide many times faster than fractions.
    length, per = resolution.as_integer_ratio()
    of_ticks: dict[int, Exact] = {}
    for step in steps:
        for machine, time in step.items():
            ticks = -(-time.numerator * per // (time.denominator * length))
            if ticks not in of_ticks:
                of_ticks[ticks] = simplest(Fraction(ticks * length, per))
            step[machine] = of_ticks[ticks]
    findings.note(f"Durations are rounded up to {words}. --resolution changes that.")
