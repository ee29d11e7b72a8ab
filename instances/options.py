"""What a user may say about how a source is to be read."""

import os
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields
from datetime import date
from typing import TYPE_CHECKING, Any, TypeVar

from shoplab.models.errors import InputError
from shoplab.models.problem import Objective, Shop
from shoplab.models.support.exact_numbers import Exact, to_exact
from shoplab.models.support.wording import did_you_mean

if TYPE_CHECKING:
    from shoplab.instances.tables.recognition.mapping import TableMapping

Choice = TypeVar("Choice")

_CHOICES_LISTED = 150
_INTERNAL = {"internal": True}
_PICKING = (
    "format",
    "select",
    "jobs",
    "columns",
    "ignore",
    "sheet",
    "mapping",
    "per_piece",
    "resolution",
)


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
    objective: str | None = None
    then: str | None = None
    per_piece: bool | None = None
    resolution: float | None = None
    mapping: str | os.PathLike[str] | None = None
    # The rest are no keywords. The first two come from `load`, the others from a table of settings.
    source: str | None = field(default=None, metadata=_INTERNAL)  # as the user spelled it
    tables: Mapping[str, "TableMapping"] = field(default_factory=dict, metadata=_INTERNAL)
    stated_objective: Objective | None = field(default=None, metadata=_INTERNAL)
    stated_then: Objective | None = field(default=None, metadata=_INTERNAL)
    stated_shop: Shop | None = field(default=None, metadata=_INTERNAL)
    frozen_until: Exact | None = field(default=None, metadata=_INTERNAL)

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise InputError(f"the decimal mark is {self.decimal!r}; expected '.' or ','")
        if not isinstance(self.columns, Mapping):
            raise InputError(f"columns is {self.columns!r}; expected {{'duration': 'Minutes'}}")
        if self.resolution is not None and not (self.exact_resolution or 0) > 0:
            raise InputError(f"the resolution is {self.resolution!r}; expected a number above 0")

    @property
    def exact_resolution(self) -> Exact | None:
        return to_exact(self.resolution)

    def given(self) -> dict[str, Any]:
        """The keywords that differ from their defaults."""
        values = {item.name: getattr(self, item.name) for item in fields(self) if not item.metadata}
        values["permutation"] = self.permutation or None
        return {name: value for name, value in values.items() if value not in (None, (), {})}

    def refuse_unused(self, used: Collection[str], source: str) -> None:
        """An option that picks something out must not be passed over."""
        for name in self.given():
            if name in _PICKING and name not in used:
                flag = "column" if name == "columns" else name.replace("_", "-")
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
