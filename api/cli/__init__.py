"""The command line: one module per command, none of which imports anything heavy at its top."""

import os
import sys

from shoplab.models.running.threads import stragglers

__all__: list[str] = []


def main() -> None:
    from shoplab.cli.app import run
    from shoplab.cli.console import redirect_as_utf8

    redirect_as_utf8()
    status = run(sys.argv[1:])
    if stragglers():  # Python would wait for them
        sys.stdout.flush()
        sys.stderr.flush()
        os._exit(status)
    sys.exit(status)
