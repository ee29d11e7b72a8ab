"""The commands, and what becomes of their errors."""

import sys
from importlib import import_module
from typing import Annotated

import typer

from shoplab import __version__
from shoplab.cli.console import input_warnings_printed, printable
from shoplab.models.errors import DisagreementError, InvalidScheduleError, ShoplabError

# Each is the function of that name in the module of that name.
COMMANDS = (
    "solve",
    "check",
    "instances",
    "methods",
    "generate",
    "convert",
    "inspect",
    "template",
    "landscape",
    "verify",
    "bench",
    "reproduce",
)
INVALID, BAD_INPUT, INTERRUPTED = 1, 2, 130


def build(commands: tuple[str, ...] = COMMANDS) -> typer.Typer:
    # Plain help appears in half the time of rich's, and never takes [text] for markup.
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(_root)
    for name in commands:
        app.command(name)(getattr(import_module(f"shoplab.cli.{name}"), name))
    return app


def run(arguments: list[str]) -> int:
    """Carry out a command line, and return its exit status."""
    commands = tuple(name for name in COMMANDS if name in arguments[:1]) or COMMANDS
    try:
        with input_warnings_printed():
            build(commands)(arguments, prog_name="shoplab")
    except SystemExit as end:
        return int(end.code or 0)
    except KeyboardInterrupt:
        return INTERRUPTED
    except DisagreementError as error:
        return _fail(f"{error}. This is a bug in shoplab; please report it", INVALID)
    except InvalidScheduleError as error:
        return _fail(str(error), INVALID)
    except ShoplabError as error:
        return _fail(str(error), BAD_INPUT)
    except MemoryError:
        return _fail("there is not enough memory for this", BAD_INPUT)
    return 0


def _fail(message: str, status: int) -> int:
    print(f"Error: {printable(message)}", file=sys.stderr)
    return status


def _show_version(asked: bool) -> None:
    if asked:
        print(f"shoplab {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Shop scheduling with checked schedules and proven bounds.

    The exit status is 0 on success, 1 for an invalid schedule or a regression, and 2 for bad input.
    """
