"""Lists the public names, signatures and flags, and the members of all that they return.

public_surface.txt holds the released surface. At a release: python -m tests.project.public_surface
"""

import ast
import inspect
import re
import textwrap
import typing
from pathlib import Path

import typer

import shoplab
from shoplab.cli.app import build

PINNED = Path(__file__).with_suffix(".txt")
# What shoplab's own folders read of each other's objects. docs/api.md says that these may change.
INTERNAL = {
    "Benchmark": {"seeds"},
    "Calendar": {"closed_before_start", "delayed"},
    "Campaign": {"report", "reused"},
    "Instance": {
        *("arguments", "by_job", "cap", "completions", "cost", "criterion", "criterion_of"),
        *("descriptions", "freezing", "frozen", "horizon", "is_plain", "plant", "posed_for"),
        *("require_only", "stated_rules", "ticks", "to_time", "to_value", "value_scale_of"),
        *("weight_scale", "without", "working_times"),
    },
    "Sample": {"decoded"},
    "Schedule": {
        *("durations", "end_ticks", "failed_orders", "machine_of", "machine_orders"),
        *("machine_positions", "options", "start_ticks"),
    },
    "ValleyConvergence": {"of"},
    "Valleys": {"lead", "name"},
}
# Released defaults that misread a paper, and what they have become.
CORRECTED = {"evaporation='all'": "evaporation='best'"}
BUILT_BY_USERS = {"Calendar", "CpSatModel", "F9", "Timeline"}


def surface():
    exported = exports()
    lines = [line for path, member in exported.items() for line in _describe(path, member)]
    for kind in returned_classes(exported):
        lines += _members(kind, _name(kind))
    return [*lines, *_commands()]


def exports():
    """Every public function and class, by a path such as `sl.reports.save`."""
    return dict(_exports(shoplab, "sl"))


def returned_classes(exported):
    """The classes that public functions return, but that no package exports."""
    kinds = {inspect.get_annotations(item).get("return") for item in exported.values()}
    ours = {kind for kind in kinds if getattr(kind, "__module__", "").startswith("shoplab")}
    return sorted(ours - set(exported.values()), key=_name)


def member_names(kind):
    names = {*vars(kind), *getattr(kind, "__annotations__", ()), *_set_in_init(kind)}
    names -= INTERNAL.get(_name(kind), set())
    return sorted(name for name in names if not name.startswith("_"))


def breaks(released, current):
    """The released lines that a program can no longer rely on. Additions break nothing."""
    offered = dict(map(_split, current))
    flags = {flag for line in current for flag in _flags(line)}
    broken = []
    for line in released:
        path, parameters = _split(line)
        parameters = [CORRECTED.get(parameter, parameter) for parameter in parameters]
        if line.startswith("shoplab "):
            kept = flags.issuperset(_flags(line))
        else:
            kept = path in offered and _accepts_every_call(parameters, offered[path])
        if not kept:
            broken.append(line)
    return broken


def _flags(line):
    _, command, *spellings = line.split() if line.startswith("shoplab ") else (None, None)
    return [(command, spelling) for spelling in spellings]


def _split(line):
    path, bracket, rest = line.partition("(")
    return path, re.split(r", (?![^(\[]*[)\]])", rest[:-1]) if bracket and rest != ")" else []


def _accepts_every_call(old, new):
    (old_positional, old_named), (positional, named) = _by_kind(old), _by_kind(new)
    added = set(positional + named) - set(old)
    return (
        positional[: len(old_positional)] == old_positional
        and set(old_named) <= set(positional + named)
        # The keywords of an unpacked TypedDict show no default, but are all optional.
        and all("=" in item or item.startswith("*") or item in named for item in added)
    )


def _by_kind(parameters):
    star = parameters.index("*") if "*" in parameters else len(parameters)
    return parameters[:star], parameters[star + 1 :]


def _exports(module, prefix):
    for name in sorted(module.__all__):
        member, path = getattr(module, name), f"{prefix}.{name}"
        yield from _exports(member, path) if inspect.ismodule(member) else [(path, member)]


def _describe(path, member):
    if not inspect.isclass(member):
        yield path + _signature(member)
    elif issubclass(member, Exception):
        yield f"{path}({', '.join(map(_name, member.__bases__))})"
    elif path.startswith("sl.methods."):
        yield path + _signature(member)
    else:
        yield path + (_signature(member) if _name(member) in BUILT_BY_USERS else "")
        yield from _members(member, path)


def _members(kind, path):
    for name in member_names(kind):
        member = getattr(kind, name, None)
        is_method = inspect.isroutine(member) and callable(member)
        yield f"{path}.{name}" + (_signature(member) if is_method else "")


def _set_in_init(kind):
    for base in kind.__mro__:
        code = getattr(vars(base).get("__init__"), "__code__", None)
        if code and base.__module__.startswith("shoplab") and code.co_filename.endswith(".py"):
            for node in ast.walk(ast.parse(textwrap.dedent(inspect.getsource(code)))):
                is_stored = isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store)
                if is_stored and ast.unparse(node.value) == "self":
                    yield node.attr


def _signature(function):
    bare = []
    for parameter in inspect.signature(function).parameters.values():
        if typing.get_origin(parameter.annotation) is typing.Unpack:
            (keywords,) = typing.get_args(parameter.annotation)
            bare += [
                inspect.Parameter(name, parameter.KEYWORD_ONLY) for name in keywords.__annotations__
            ]
        elif parameter.name != "self":
            bare.append(parameter.replace(annotation=parameter.empty))
    return str(inspect.Signature(bare))


def _name(kind):
    return kind.__name__


def _commands():
    for name, command in typer.main.get_command(build()).commands.items():
        for parameter in command.params:
            yield f"shoplab {name} {' '.join([*parameter.opts, *parameter.secondary_opts])}"


if __name__ == "__main__":
    PINNED.write_text("\n".join(surface()) + "\n")
