"""The errors that shoplab raises on purpose."""

from collections.abc import Iterator
from contextlib import contextmanager


class ShoplabError(Exception):
    """The base class of shoplab's errors. The command shows the message without a traceback."""


class InputError(ShoplabError, ValueError):
    """An argument or a file is wrong, ambiguous or too large."""


class UnsupportedError(InputError):
    """The input is sound, but asks for something that shoplab or the method cannot do."""


class InvalidScheduleError(InputError):
    """A schedule that has to be valid, such as a warm start, is not."""


class NoScheduleError(ShoplabError):
    """A model with the user's own constraints is infeasible, or nothing was found in time."""


class DisagreementError(ShoplabError):
    """A kernel, a solver and the validator disagree. This is always a bug in shoplab."""


class InputWarning(UserWarning):
    """A file was read, but something in it was left out or guessed."""


@contextmanager
def blaming(source: object) -> Iterator[None]:
    """Put the name of a file before every complaint about it."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{source}: {error}") from None
