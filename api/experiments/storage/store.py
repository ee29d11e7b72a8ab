"""The folder of a campaign.

    runs/*.json    one file per finished run, named after its settings, written in one step
    campaign.json  the runs that belong to the latest command, finished or not

Runs made under other settings stay in runs/, and count again when those settings return.
"""

import json
import logging
import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from shoplab import __version__
from shoplab.experiments.runs.outcome import Outcome
from shoplab.experiments.runs.trial import Trial
from shoplab.models.errors import InputError, blaming
from shoplab.models.support.files import write_atomically
from shoplab.models.support.formats import CAMPAIGN_FORMAT, require_format

MANIFEST = "campaign.json"
TABLE, MARKDOWN, PAGE = "results.csv", "report.md", "report.html"


def stand_in_for(summary: Path) -> Path:
    """Where a table or a report goes while another program keeps it from being replaced."""
    return summary.with_suffix(f".latest{summary.suffix}")


class Store:
    def __init__(self, folder: str | os.PathLike[str]) -> None:
        self.folder = Path(folder)

    def begin(self, trials: Sequence[Trial]) -> None:
        """Make the folder that of these trials, unless it holds somebody else's files."""
        try:
            self._require_own()
            self._note_another_version()
            (self.folder / "runs").mkdir(parents=True, exist_ok=True)
            for summary in (TABLE, MARKDOWN, PAGE):  # they tell of the previous command
                for file in (self.folder / summary, stand_in_for(self.folder / summary)):
                    with suppress(PermissionError):  # it is open in another program
                        file.unlink(missing_ok=True)
        except OSError as error:
            raise InputError(f"{self.folder}: cannot be written: {error.strerror}") from error
        runs = [{"method": trial.algorithm.label, "file": trial.file_name} for trial in trials]
        self._write(MANIFEST, {"runs": runs})

    def save(self, trial: Trial, outcome: Outcome) -> None:
        document = {"settings": trial.settings, "outcome": outcome.to_document()}
        self._write(f"runs/{trial.file_name}", document)

    def load(self, trial: Trial) -> Outcome | None:
        """The trial's stored outcome. A damaged file counts as none, so its run is made again."""
        settings, outcome = self._run(trial.file_name)
        return outcome if json.dumps(settings) == json.dumps(trial.settings) else None

    def finished_runs(self) -> Iterator[tuple[str, dict[str, Any], Outcome]]:
        """The method's label, the settings and the outcome of the latest command's runs."""
        for label, file_name in self._listed():
            settings, outcome = self._run(file_name)
            if outcome is not None:
                yield label, settings, outcome

    def _require_own(self) -> None:
        if (self.folder / MANIFEST).exists():
            self._listed()
            return
        for name in (TABLE, MARKDOWN, PAGE):
            if (self.folder / name).exists():
                raise InputError(f"{self.folder}: holds a {name} that is not from a campaign")

    def _note_another_version(self) -> None:
        earlier = next(self.finished_runs(), None) if (self.folder / MANIFEST).exists() else None
        if earlier and (version := earlier[1].get("shoplab")) != __version__:
            message = "The runs in %s are from shoplab %s. They are kept, and made again with %s."
            logging.getLogger("shoplab").warning(message, self.folder, version, __version__)

    def _listed(self) -> list[tuple[str, str]]:
        try:
            return [(run["method"], run["file"]) for run in self._read(MANIFEST)["runs"]]
        except (KeyError, TypeError):
            raise InputError(f"{self.folder / MANIFEST}: is missing or damaged") from None

    def _run(self, file_name: str) -> tuple[dict[str, Any], Outcome | None]:
        document = self._read(f"runs/{file_name}")
        try:
            settings, outcome = document["settings"], Outcome(**document["outcome"])
        except (KeyError, TypeError):
            return {}, None
        # shoplab 0.1.0 could store a run that was cut short.
        return ({}, None) if outcome.stopped_by == "interrupted" else (settings, outcome)

    def _write(self, file: str, document: dict[str, Any]) -> None:
        write_atomically(self.folder / file, json.dumps({"format": CAMPAIGN_FORMAT} | document))

    def _read(self, file: str) -> dict[str, Any]:
        try:
            document = json.loads((self.folder / file).read_bytes())
            version = document["format"]
        except (OSError, ValueError, KeyError, TypeError):
            return {}
        with blaming(self.folder / file):
            require_format(version, CAMPAIGN_FORMAT)
        return document
