"""Keeps the books while a campaign runs: its finished runs, its folder and its progress."""

import time
from collections.abc import Sequence

from shoplab.experiments.campaign import Campaign
from shoplab.experiments.runs.outcome import Outcome
from shoplab.experiments.runs.progress import Status
from shoplab.experiments.runs.trial import Trial
from shoplab.experiments.storage.records import keep_records
from shoplab.experiments.storage.store import TABLE, Store
from shoplab.experiments.storage.summaries import save_summary

# The table is rewritten whole, so a large campaign rewrites it less often.
_SECONDS_BETWEEN_TABLES = 2
_PAUSE_TO_WRITING_TIME = 50


class RunLog:
    def __init__(self, trials: Sequence[Trial], store: Store | None, retry_failed: bool) -> None:
        self._trials, self._store = trials, store
        self._outcomes: dict[str, Outcome] = {}
        # Two labels for the same method and parameters share their runs.
        distinct = {trial.key: trial for trial in trials}
        if store is not None:
            store.begin(trials)
            for key, trial in distinct.items():
                outcome = store.load(trial)
                if outcome is not None and not (retry_failed and outcome.error):
                    self._outcomes[key] = outcome
        self.pending = [trial for key, trial in distinct.items() if key not in self._outcomes]
        self._reused, self._total = len(self._outcomes), len(distinct)
        self._failed = sum(outcome.status == "failed" for outcome in self._outcomes.values())
        self._began = self._table_due = time.monotonic()

    def enter(self, trial: Trial, outcome: Outcome) -> None:
        if self._store is not None:
            self._store.save(trial, outcome)
        self._outcomes[trial.key] = outcome
        self._failed += outcome.status == "failed"
        if self._store is not None and (began := time.monotonic()) >= self._table_due:
            self.publish()
            pause = _PAUSE_TO_WRITING_TIME * (time.monotonic() - began)
            self._table_due = time.monotonic() + max(pause, _SECONDS_BETWEEN_TABLES)

    def status(self, runs_at_once: int | None) -> Status:
        """Time left goes by the pace so far, and is never more than the time limits allow."""
        done = len(self._outcomes)
        left, made = self._total - done, done - self._reused
        estimates = [(time.monotonic() - self._began) * left / made] if made else []
        limit = self._trials[0].budget.time_limit
        if limit is not None and runs_at_once and made < 2 * runs_at_once:
            estimates.append(limit * left / runs_at_once)
        return Status(done, self._total, self._failed, min(estimates, default=None))

    def publish(self) -> Campaign:
        """The finished runs. A folder gets their table, and any schedule that sets a record."""
        finished = (trial for trial in self._trials if trial.key in self._outcomes)
        runs = tuple((trial, self._outcomes[trial.key]) for trial in finished)
        folder = None if self._store is None else self._store.folder
        campaign = Campaign(runs, folder, self._reused)
        if folder is not None:
            save_summary(campaign, folder / TABLE)
            keep_records(runs, folder)
        return campaign
