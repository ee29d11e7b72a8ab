"""The differences from an old plan, as a table and in words."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from shoplab.models.instance import Instance
from shoplab.models.support.wording import abridged, counted
from shoplab.reports.tables import Rows, moment

if TYPE_CHECKING:
    from shoplab.instances.replanning.changes import Change

Changes = Sequence["Change"]

_JOBS_SHOWN = 8
_ORDER = ("moved", "new", "gone", "unchanged")


def change_rows(instance: Instance, changes: Changes) -> Rows:
    """The jobs that became late come first, then those that moved furthest."""
    return [
        {
            "job": item.job,
            "change": item.change,
            "old_completion": moment(instance, item.old_completion),
            "completion": moment(instance, item.completion),
            "shift": item.shift,
            "late": _lateness(item),
        }
        for item in _ranked(changes)
    ]


def change_facts(changes: Changes) -> dict[str, str]:
    ranked = _ranked(changes)
    groups = {
        "moved": [
            f"{item.job} ({item.shift:+})" if item.shift else f"{item.job} (ends as before)"
            for item in ranked
            if item.change == "moved"
        ],
        **{
            state: [str(item.job) for item in ranked if state in (item.change, _lateness(item))]
            for state in ("became late", "no longer late", "new", "gone")
        },
    }
    return {
        state: f"{counted(len(jobs), 'job')}: {abridged(jobs, _JOBS_SHOWN)}" if jobs else "no job"
        for state, jobs in groups.items()
        if jobs or state in ("moved", "became late")
    }


def _ranked(changes: Changes) -> Changes:
    return sorted(
        changes,
        key=lambda item: (not item.became_late, _ORDER.index(item.change), -abs(item.shift or 0)),
    )


def _lateness(item: "Change") -> str:
    if item.became_late:
        return "became late"
    if item.is_late:
        return "still late" if item.was_late else "late"
    return "no longer late" if item.was_late else ""
