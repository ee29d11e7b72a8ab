"""The base of every method's parameter class."""

import logging
import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import Field, dataclass, field, fields
from numbers import Integral
from types import NoneType, UnionType
from typing import Any, Literal, Self, Union, get_args, get_origin, get_type_hints

from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.running.run import Run
from shoplab.models.support.arguments import is_real, parse_setting
from shoplab.models.support.wording import did_you_mean

_EXPECTED = {bool: "true or false", int: "a whole number", float: "a number", NoneType: "none"}
_LARGEST = 2**62  # kernels hold parameters in 64 bits


def parameter(default: Any, meaning: str, *, low: float = 0, high: float = _LARGEST) -> Any:
    """Declare a parameter. A number must lie from `low` to `high`, both included."""
    return field(default=default, metadata={"meaning": meaning, "low": low, "high": high})


@dataclass(frozen=True, kw_only=True)
class Method(ABC):
    """A method with its parameters. Subclasses are frozen dataclasses of `parameter` fields.

    A field is a bool, int, float, str or Literal, or a union of these with None.
    """

    def __post_init__(self) -> None:
        hints = get_type_hints(type(self))
        for item in fields(self):
            if "meaning" in item.metadata:
                value = _validated(item, hints[item.name], getattr(self, item.name))
                object.__setattr__(self, item.name, value)

    @classmethod
    def from_settings(cls, settings: Mapping[str, Any]) -> Self:
        """Build from names and values; text, as from a command line, is converted."""
        names = [item.name for item in fields(cls)]
        values = {}
        for key, value in settings.items():
            name = key.replace("-", "_")
            if name not in names:
                known = f"Its parameters: {', '.join(names)}." if names else "It has none."
                raise InputError(
                    f"the method has no parameter {key!r}.{did_you_mean(name, names)} {known}"
                )
            values[name] = parse_setting(value) if isinstance(value, str) else value
        return cls(**values)

    def prepare(self, instance: Instance) -> None:  # noqa: B027 (optional)
        """Import what `search` will need for this instance, before the clock starts."""

    @abstractmethod
    def search(self, run: Run) -> None:
        """Offer schedules and bounds to `run` until done, or until it says stop."""

    def _warn_of_unused(self, where: str, *names: str) -> None:
        for item in fields(self):
            if item.name in names and getattr(self, item.name) != item.default:
                message = "The parameter %s has no effect %s."
                logging.getLogger("shoplab").warning(message, item.name, where)


def _validated(item: Field[Any], hint: Any, value: Any) -> Any:
    options = get_args(hint) if get_origin(hint) in (Union, UnionType) else (hint,)
    low, high = item.metadata["low"], item.metadata["high"]
    number: Any = value if is_real(value) else math.nan
    for option in options:
        if get_origin(option) is Literal:
            if value in get_args(option):
                return value
        elif option in (int, float):
            if low <= number <= high and (option is float or isinstance(number, Integral)):
                return option(value)
        elif isinstance(value, option):
            return value
    span = f" from {low}" + (f" to {high}" if high < _LARGEST else "")
    expected = " or ".join(
        " or ".join(map(repr, get_args(option)))
        or _EXPECTED.get(option, "text") + (span if option in (int, float) else "")
        for option in options
    )
    raise InputError(f"the parameter {item.name} is {value!r}; expected {expected}")
