"""Gets the bytes at an address, and tries again where that may help."""

import hashlib
import io
import sys
import time
from contextlib import suppress
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from typing import NamedTuple

from shoplab.models.errors import InputError

_CONNECT_SECONDS, _READ_SECONDS = 4, 20
_WAITS = (1, 2, 4, 8, 16)  # seconds between tries; half a minute outlasts most brief outages
_TRIES_WITHOUT_ANSWER = 3  # fewer, so that a computer without a network learns of it soon
_LONGEST_WAIT = 120  # seconds; a user would rather be told than wait for longer
_PASSING_STATUSES = (408, 425, 429, 500, 502, 503, 504)


class _Failure(NamedTuple):
    cause: str
    tries: int  # how many are worth making in all
    retry_after: float = 0


def transfer(url: str, sha256: str) -> bytes:
    """The published content. An error's message completes "..., and "."""
    tries = 0
    while isinstance(outcome := _attempt(url, sha256), _Failure):
        tries += 1
        if outcome.retry_after > _LONGEST_WAIT:
            minutes = round(outcome.retry_after / 60)
            raise InputError(f"{outcome.cause} and asks to try again in {minutes:,} minutes")
        if tries >= outcome.tries:
            raise InputError(outcome.cause + (f" ({tries} tries)" if tries > 1 else ""))
        wait = max(_WAITS[tries - 1], outcome.retry_after)
        print(f"  {outcome.cause}; trying again in {wait:.0f} s", file=sys.stderr)
        time.sleep(wait)
    return outcome


def _attempt(url: str, sha256: str) -> bytes | _Failure:
    import pooch

    content = io.BytesIO()
    try:
        pooch.HTTPDownloader(timeout=(_CONNECT_SECONDS, _READ_SECONDS))(url, content, None)
    except OSError as error:
        if (response := getattr(error, "response", None)) is None:
            return _Failure(f"the download failed: {type(error).__name__}", _TRIES_WITHOUT_ANSWER)
        cause = f"the download failed: the server answered {_status(response.status_code)}"
        wait = _seconds(response.headers.get("Retry-After", ""))
        # GitHub answers 403 to too many requests, and then says when to come back.
        may_pass = response.status_code in _PASSING_STATUSES or wait > 0
        return _Failure(cause, len(_WAITS) + 1 if may_pass else 1, wait)
    if hashlib.sha256(content.getvalue()).hexdigest() != sha256:
        return _Failure("the download had the wrong checksum", 2)  # it may have been cut off
    return content.getvalue()


def _status(code: int) -> str:
    with suppress(ValueError):
        return f"{code} {HTTPStatus(code).phrase}"
    return str(code)


def _seconds(retry_after: str) -> float:
    """The header holds a number of seconds or a date."""
    with suppress(ValueError, OverflowError):
        if retry_after.strip().isdecimal():
            return float(int(retry_after))
        moment = parsedate_to_datetime(retry_after)
        return (moment.replace(tzinfo=moment.tzinfo or UTC) - datetime.now(UTC)).total_seconds()
    return 0
