"""`shoplab generate`."""

import inspect
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from shoplab.cli import options
from shoplab.cli.instance_output import Lossy, To, write_instance
from shoplab.cli.options import option
from shoplab.instances.generators.kinds import KINDS, kind_name
from shoplab.models.errors import InputError
from shoplab.models.problem import Objective
from shoplab.models.support.arguments import key_values, parse_setting
from shoplab.models.support.files import make_folder

if TYPE_CHECKING:
    from shoplab.models.instance import Instance

_KINDS = (*KINDS, "classed", "three-stage")
_OWN_FLAGS = ("jobs", "machines", "seed", "objective", "then")

Kind = Annotated[str, typer.Argument(metavar="KIND", help=f"{', '.join(_KINDS)}.")]
Jobs = Annotated[int | None, option("--jobs", "N", "The default depends on the kind.")]
Machines = Annotated[int | None, option("--machines", "N", "The default depends on the kind.")]
Goal = Annotated[
    Objective | None,
    typer.Option("--objective", help="The objective. Due dates are added if it needs them."),
]
Then = Annotated[Objective | None, typer.Option("--then", help="A second objective.")]
Params = Annotated[
    list[str] | None,
    option(
        "--param", "KEY=VALUE", "Such as tau=0.6, setups=true, hidden_schedule=true. Repeatable."
    ),
]
Count = Annotated[
    int, typer.Option("--count", metavar="N", min=1, help="How many, with seeds from --seed on.")
]
Out = Annotated[
    Path | None,
    option(
        "--out",
        "FILE",
        "A file, or with --count a folder. Default: JSON on standard output.",
    ),
]


def generate(
    kind: Kind,
    jobs: Jobs = None,
    machines: Machines = None,
    seed: options.Seed = 0,
    objective: Goal = None,
    params: Params = None,
    count: Count = 1,
    out: Out = None,
    to: To = None,
    lossy: Lossy = False,
    then: Then = None,
) -> None:
    """Make seeded random instances."""
    from shoplab.instances.saving import extension_of

    generator = _generator(kind)
    flags = {"jobs": jobs, "machines": machines, "objective": objective, "then": then}
    given = {key: value for key, value in flags.items() if value is not None}
    if "objective" not in inspect.signature(generator).parameters:
        given = {key: given[key] for key in given.keys() - {"objective", "then"}}
    settings = given | _settings(generator, params)
    if count > 1 and out is None:
        raise InputError("--count needs --out, the folder to write to")
    for number in range(seed, seed + count):
        instance, path = generator(seed=number, **settings), out
        if out and (count > 1 or out.is_dir()):
            path = make_folder(out) / f"{instance.name}.{extension_of(to or 'json')}"
        instance = instance.with_objective(objective or instance.objective, then)
        write_instance(instance, path, to, lossy=lossy)


def _generator(kind: str) -> Callable[..., "Instance"]:
    from shoplab import instances

    name = kind_name(kind, _KINDS)
    papers: dict[str, Callable[..., Instance]] = {
        "classed": instances.classed_flow_shop,
        "three-stage": instances.three_stage_flow_shop,
    }
    return papers.get(name, partial(instances.generate, name))


def _settings(generator: Callable[..., "Instance"], params: list[str] | None) -> dict[str, Any]:
    known = inspect.signature(generator).parameters
    names = [name for name in known if name not in _OWN_FLAGS]
    settings = {}
    for key, text in key_values(params, "--param").items():
        name, value = key.replace("-", "_"), parse_setting(text)
        if name not in names:
            raise InputError(f"there is no parameter {key!r}; expected one of {', '.join(names)}")
        if isinstance(known[name].default, bool) and value not in (True, False):
            raise InputError(f"{key} is {text!r}; expected true or false")
        settings[name] = value
    return settings
