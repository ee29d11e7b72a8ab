"""A mapping file: how an export is to be read, said once."""

import os
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

from shoplab.instances.decoding import decode
from shoplab.instances.files import read_bytes
from shoplab.models.errors import InputError, blaming
from shoplab.models.support.formats import MAPPING_FORMAT, require_format
from shoplab.models.support.wording import did_you_mean

# The keywords of `load` that a mapping may give, and their types.
SETTINGS: dict[str, Any] = {
    "start_time": str | date,
    "unit": str,
    "objective": str,
    "then": str,
    "permutation": bool,
    "per_piece": bool,
    "resolution": int | float,
    "day_first": bool,
    "decimal": str,
    "encoding": str,
}


@dataclass(frozen=True)
class TableMapping:
    kind: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # heading: role
    values: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)  # heading: {cell: value}


def read_mapping(path: str | os.PathLike[str]) -> tuple[dict[str, Any], dict[str, TableMapping]]:
    """The settings, and the tables by name."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"mapping is {path!r}; expected the path of a TOML file")
    data = read_bytes(Path(path))
    with blaming(path):
        try:
            document = tomllib.loads(decode(data)[0])
        except (ValueError, RecursionError) as error:
            raise InputError(f"is not valid TOML: {error}") from None
        require_format(document.pop("format", MAPPING_FORMAT), MAPPING_FORMAT)
        _require_types(document, SETTINGS | {"tables": dict}, "")
        tables = document.pop("tables", {})
        _require_types(tables, dict.fromkeys(tables, dict), "tables.")
        return document, {name: _table(name, entries) for name, entries in tables.items()}


def _table(name: str, entries: dict[str, Any]) -> TableMapping:
    place = f"tables.{name}."
    _require_types(entries, {"kind": str, "columns": dict, "values": dict}, place)
    mapping = TableMapping(**entries)
    _require_types(mapping.columns, dict.fromkeys(mapping.columns, str), f"{place}columns.")
    _require_types(mapping.values, dict.fromkeys(mapping.values, dict), f"{place}values.")
    for heading, cells in mapping.values.items():
        _require_types(cells, dict.fromkeys(cells, str | int | float), f"{place}values.{heading}.")
    return mapping


def _require_types(entries: Mapping[str, Any], types: Mapping[str, Any], place: str) -> None:
    for key, value in entries.items():
        if key not in types:
            known = ", ".join(types)
            raise InputError(
                f"{place}{key} is unknown; expected {known}.{did_you_mean(key, types)}"
            )
        if not isinstance(value, types[key]):
            words = {str: "text in quotes", bool: "true or false", dict: "a TOML table"}
            expected = words.get(types[key], "a number, or text in quotes")
            raise InputError(f"{place}{key} is {value!r}; expected {expected}")
