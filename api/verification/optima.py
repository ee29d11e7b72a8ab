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

FORMAT = 1


class Bracket(NamedTuple):
    """The optimum lies from `lower_bound` to `value`."""

    lower_bound: Number
    value: Number
    time_limit: float  # that the proof was given

    def serves(self, time_limit: float) -> bool:
        return self.lower_bound == self.value or self.time_limit >= time_limit


def bracket(instance: Instance, time_limit: float | None, reached: Number | None) -> Bracket:
    """Prove what can be proven in the time. `reached` is the value of a valid schedule, if any."""
    seconds = math.inf if time_limit is None else float(time_limit)
    ceiling = math.inf if reached is None else reached
    folder = cache_folder("optima")
    file = folder and folder / f"{instance.fingerprint}.json"
    known = file and _read(file)
    if not (known and known.serves(seconds) and known.lower_bound <= ceiling):
        known = _prove(instance, seconds)
        if known.lower_bound > ceiling:
            raise DisagreementError(
                f"a bound of {known.lower_bound} was claimed for {instance!r}, "
                f"which has a valid schedule of {reached}"
            )
        if file:
            _write(file, known)
    return known._replace(value=min(known.value, ceiling))


def _prove(instance: Instance, time_limit: float) -> Bracket:
    result = solve(instance, "exact", time_limit)
    if result.stopped_by == "interrupted":
        raise KeyboardInterrupt
    return Bracket(result.lower_bound, result.value, min(time_limit, 1e9))  # JSON has no infinity


def _read(file: Path) -> Bracket | None:
    """Nothing if the file is damaged or from another version: a proof can be made again."""
    with suppress(OSError, ValueError, KeyError, TypeError):
        document = json.loads(file.read_bytes())
        known = Bracket(*(document[name] for name in Bracket._fields))
        current = (document["format"], document["shoplab"]) == (FORMAT, __version__)
        if current and 0 <= known.lower_bound <= known.value and known.time_limit >= 0:
            return known
    return None


def _write(file: Path, known: Bracket) -> None:
    document = {"format": FORMAT, "shoplab": __version__} | known._asdict()
    with suppress(InputError):  # a full disk costs the next call time, and nothing else
        write_atomically(file, json.dumps(document))
