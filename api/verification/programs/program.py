"""A user's program as a heuristic: `exec:./solver {instance} {out}`."""

import os
import re
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from shoplab.models.errors import InputError, InvalidScheduleError, ShoplabError, blaming
from shoplab.models.instance import Instance
from shoplab.models.support.files import write_atomically
from shoplab.verification.attempt import INVALID, Attempt, judge
from shoplab.verification.programs.code_files import code_files, digest_of, find_executable
from shoplab.verification.programs.command import SETTINGS, Command
from shoplab.verification.programs.instance_file import InstanceFile, instance_file
from shoplab.verification.programs.supervisor import Launch, supervised

PREFIX = "exec:"
# Room for a talkative log, and for a schedule in the wordiest form.
_BYTES_OF_LOG, _BYTES_PER_OPERATION = 20 * 10**6, 200
_BYTES_OF_STDERR_SHOWN = 600


class ProgramChangedError(ShoplabError):
    """The program is no longer the one that the campaign began with."""


@dataclass(frozen=True)
class Program:
    text: str
    command: Command
    folder: str  # where it runs, so that relative paths mean what the user meant
    files: tuple[str, ...]  # the executable, then the code that its arguments name
    digest: str

    @classmethod
    def parse(cls, method: str) -> Self:
        text = method.removeprefix(PREFIX).strip()
        with blaming(method):
            command = Command.parse(text)
            files = (find_executable(command.words[0]), *code_files(command.words))
            try:
                return cls(text, command, str(Path.cwd()), files, digest_of(files))
            except OSError as error:
                raise InputError(f"{error.filename} cannot be read: {error.strerror}") from None

    @property
    def name(self) -> str:
        return PREFIX + Path(self.command.words[0]).name

    def require_runnable(
        self, label: str, instance: Instance, settings: Mapping[str, object]
    ) -> None:
        """Refuse an instance that the layout cannot hold, and a placeholder without a value."""
        with blaming(f"{PREFIX}{self.text}: {label}"):
            for name in SETTINGS:
                if name in self.command.placeholders and settings.get(name) is None:
                    raise InputError(f"the command has {{{name}}}, but no {name} is set")
            instance_file(instance, self.command.layout)

    def attempt(
        self, instance: Instance, settings: Mapping[str, object], timeout: float
    ) -> Attempt:
        """Run the program once, and check its schedule."""
        self._require_unchanged()
        given = instance_file(instance, self.command.layout)
        with tempfile.TemporaryDirectory(prefix="shoplab-", ignore_cleanup_errors=True) as scratch:
            launch, out = self._launch(given, Path(scratch), settings, timeout)
            seconds, fault = supervised(launch)
            self._require_unchanged()
            made = Attempt(seconds, f"the program {fault}") if fault else _read(given, out, seconds)
            if made.error and (complaints := _end_of(Path(launch.stderr))):
                return made._replace(error=f"{made.error}; its standard error ends: {complaints}")
        return made

    def _launch(
        self, given: InstanceFile, scratch: Path, settings: Mapping[str, object], timeout: float
    ) -> tuple[Launch, Path]:
        """What to run, and where the schedule will be. File names never depend on the instance."""
        source, stdout = scratch / f"instance.{given.extension}", scratch / "stdout"
        out = scratch / "schedule.txt" if "out" in self.command.placeholders else stdout
        write_atomically(source, given.content)
        room = _BYTES_OF_LOG + _BYTES_PER_OPERATION * given.original.n_operations
        launch = Launch(
            [self.files[0], *self.command.arguments({**settings, "instance": source, "out": out})],
            working_folder=self.folder,
            scratch_folder=str(scratch),
            stdin=os.devnull if "instance" in self.command.placeholders else str(source),
            stdout=str(stdout),
            stderr=str(scratch / "stderr"),
            timeout=float(timeout),
            max_bytes=len(given.content) + room,
        )
        return launch, out

    def _require_unchanged(self) -> None:
        try:
            if digest_of(self.files) == self.digest:
                return
            fault = "has changed since the command began, or differs on a worker"
        except OSError as error:
            fault = f"needs {error.filename}, which cannot be read ({error.strerror})"
        raise ProgramChangedError(
            f"{PREFIX}{self.text}: the program {fault}; run the command again"
        )


def _read(given: InstanceFile, out: Path, seconds: float) -> Attempt:
    # Reading a named pipe would never end.
    if not (out.is_file() and out.stat().st_size):
        place = "standard output" if out.name == "stdout" else "{out}"
        return Attempt(seconds, f"the program wrote no schedule to {place}")
    try:
        return judge(given.read_schedule(out), given.original, seconds)
    except InputError as error:
        fault = "invalid" if isinstance(error, InvalidScheduleError) else "unreadable"
        return Attempt(seconds, f"{INVALID} {fault}: {str(error).removeprefix(f'{out}: ')}")


def _end_of(file: Path) -> str:
    """The last of a log, on one line and without control codes."""
    with suppress(OSError), file.open("rb") as log:
        skipped = log.seek(max(file.stat().st_size - _BYTES_OF_STDERR_SHOWN, 0))
        text = log.read(_BYTES_OF_STDERR_SHOWN).decode("utf-8", "replace")
        return "..." * bool(skipped) + re.sub(r"[\s\x00-\x1f\x7f-\x9f]+", " ", text).strip()
    return ""
