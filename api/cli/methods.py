"""`shoplab methods`."""

import inspect
from dataclasses import fields
from typing import Annotated, Any

import typer

from shoplab.cli import options
from shoplab.cli.console import print_json, print_table
from shoplab.methods import TABLE, Row, find

Name = Annotated[
    str | None, typer.Argument(metavar="[NAME]", help="A method whose parameters to show.")
]


def methods(name: Name = None, as_json: options.Json = False) -> None:
    """List the methods, or one method's parameters."""
    if name is None and as_json:
        print_json([_facts(row) for row in TABLE])
    elif name is None:
        rows = [(row.name, row.summary, row.supports) for row in TABLE]
        print_table(("method", "what it is", "solves"), rows)
    elif as_json:
        print_json(_facts(row := find(name)) | {"parameters": _parameters(row)})
    else:
        _describe(find(name))


def _describe(row: Row) -> None:
    print(f"{row.name} (sl.methods.{row.class_name}) solves: {row.supports}\n")
    print(inspect.getdoc(row.parameters), end="\n\n")
    if parameters := _parameters(row):
        rows = [(item["name"], str(item["default"]), item["meaning"]) for item in parameters]
        print_table(("--param", "default", "meaning"), rows)
    else:
        print("It has no parameters.")


def _facts(row: Row) -> dict[str, Any]:
    problems = [{"shop": shop, "objective": objective} for shop, objective in sorted(row.problems)]
    return {"name": row.name, "summary": row.summary, "problems": problems}


def _parameters(row: Row) -> list[dict[str, Any]]:
    defaults = row.parameters()
    return [
        {
            "name": item.name,
            "default": getattr(defaults, item.name),
            "meaning": item.metadata.get("meaning", ""),
        }
        for item in fields(defaults)
    ]
