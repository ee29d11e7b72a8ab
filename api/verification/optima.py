"""Optima and bounds, kept on disk by the content of their instance."""

import json
import math
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from shoplab import __version__
from shoplab.models.errors import DisagreementError, InputError
from shoplab.models.instance import Instance
from shoplab.models.support.cache_folder import cache_folder
from shoplab.models.support.exact_numbers import Number
from shoplab.models.support.files import write_atomically
from shoplab.solving import solve
from shoplab.verification.attempt import Attempt

FORMAT = 1


class Bracket(NamedTuple):
    """The optimum lies from `lower_bound` to `value`, which a schedule reaches."""

    lower_bound: Number
    value: Number
    time_limit: float  # that the proof was given
    # The same for a second objective. Its bound holds where the first is `value` at most.
    then_lower_bound: Number = 0
    then_value: Number = 0

    @property
    def is_proven(self) -> bool:
        """Under both objectives."""
        return (self.lower_bound, self.then_lower_bound) == (self.value, self.then_value)

    def serves(self, time_limit: float) -> bool:
        return self.is_proven or self.time_limit >= time_limit

    def refuted_bound(self, value: Number, then_value: Number) -> tuple[Number, Number] | None:
        """A bound that a valid schedule with these values breaks, and the value that breaks it."""
        if value < self.lower_bound:
            return self.lower_bound, value
        if value <= self.value and then_value < self.then_lower_bound:
            return self.then_lower_bound, then_value
        return None


def bracket(instance: Instance, time_limit: float | None, made: Attempt) -> Bracket:
    """Prove what can be proven in the time, and take in the heuristic's schedule if it is valid."""
    seconds = math.inf if time_limit is None else float(time_limit)
    reached = (math.inf if made.value is None else made.value, made.then_value or 0)
    folder = cache_folder("optima")
    file = folder and folder / f"{instance.fingerprint}.json"
    known = file and _read(file)
    if not (known and known.serves(seconds)) or known.refuted_bound(*reached):
        known = _prove(instance, seconds)
        if refuted := known.refuted_bound(*reached):
            raise DisagreementError(
                f"a bound of {refuted[0]} was claimed for {instance!r}, "
                f"which has a valid schedule of {refuted[1]}"
            )
        if file:
            _write(file, known)
    value, then_value = min((known.value, known.then_value), reached)
    return known._replace(value=value, then_value=then_value)


def _prove(instance: Instance, time_limit: float) -> Bracket:
    result = solve(instance, "exact", time_limit)
    if result.stopped_by == "interrupted":
        raise KeyboardInterrupt
    seconds = min(time_limit, 1e9)  # JSON has no infinity
    second = result.then_lower_bound or 0, result.then_value or 0
    return Bracket(result.lower_bound, result.value, seconds, *second)


def _read(file: Path) -> Bracket | None:
    """Nothing if the file is damaged or from another version: a proof can be made again."""
    with suppress(OSError, ValueError, AttributeError, KeyError, TypeError):
        document = json.loads(file.read_bytes())
        known = Bracket(**{name: document[name] for name in document.keys() & Bracket._fields})
        current = (document["format"], document["shoplab"]) == (FORMAT, __version__)
        sound = 0 <= known.lower_bound <= known.value and known.then_lower_bound <= known.then_value
        if current and sound and known.time_limit >= 0:
            return known
    return None


def _write(file: Path, known: Bracket) -> None:
    document = {"format": FORMAT, "shoplab": __version__} | known._asdict()
    with suppress(InputError):  # a full disk costs the next call time, and nothing else
        write_atomically(file, json.dumps(document))
