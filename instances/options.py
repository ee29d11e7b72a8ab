"""What a user may say about how a source is to be read."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import TypeVar

from shoplab.models.errors import InputError
from shoplab.models.support.wording import did_you_mean

Choice = TypeVar("Choice")

_CHOICES_LISTED = 150


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The keywords of `load`, which describes them."""

    format: str | None = None
    select: str | int | None = None
    jobs: int | None = None
    permutation: bool = False
    columns: Mapping[str, str] = field(default_factory=dict)
    ignore: Collection[str] = ()
    sheet: str | int | None = None
    start_time: date | str | None = None
    unit: str | None = None
    day_first: bool | None = None
    decimal: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f"the decimal mark is {self.decimal!r}; expected '.' or ','")
        if not isinstance(self.columns, Mapping):
            raise InputError(f"columns is {self.columns!r}; expected {{'duration': 'Minutes'}}")

    def refuse_unused(self, used: Collection[str], source: str) -> None:
        """An option that picks something out must not be passed over."""
        for name in ("format", "select", "jobs", "columns", "ignore", "sheet"):
            if name not in used and getattr(self, name) not in (None, (), {}):
                flag = "column" if name == "columns" else name
                raise InputError(f"--{flag} does not apply to {source}")


def choose(
    choices: Mapping[str, Choice], wanted: str | int | None, kind: str, flag: str
) -> tuple[str, Choice]:
    """The choice of that name, or at that position from 1. A lone one needs no asking for."""
    names = list(choices)
    if wanted is None and len(names) == 1:
        return names[0], choices[names[0]]
    numbered = {str(position): name for position, name in enumerate(names, start=1)}
    known = numbered | {name.strip().lower(): name for name in names}
    if wanted is not None and (name := known.get(str(wanted).strip().lower())):
        return name, choices[name]
    listed = f"1 to {len(names)}" if names == list(numbered) else ", ".join(names[:_CHOICES_LISTED])
    if wanted is None:
        raise InputError(f"holds {len(names)} {kind}s; choose one with {flag}: {listed}")
    near = did_you_mean(str(wanted), set(known) - set(numbered))
    raise InputError(f"has no {kind} {wanted!r}; the choices are {listed}.{near}")
