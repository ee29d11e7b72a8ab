"""Finds the keys for each role, and accounts for all others."""

import re
import reprlib
from functools import lru_cache
from typing import Any

from shoplab.instances.cautions import warning
from shoplab.instances.json_text import expect
from shoplab.instances.options import ReadOptions
from shoplab.models.errors import InputError, UnsupportedError
from shoplab.models.support.wording import abridged

# Keys are compared without case, punctuation, plural or a closing "matrix".
_SPELLINGS = {
    "name": "name instance instancename problemname title",
    "jobs": "job jobdata order",
    "job_count": "njob numjob nbjob numberofjob jobcount n",
    "machine_count": "nmachine nummachine nbmachine numberofmachine machinecount m",
    "job": "job jobid jobname jobindex orderid",
    "id": "id name",
    "steps": "operation op task step route routing data",
    "step": "operation step op sequence seq opindex operationindex position "
    "operationid opid taskid stepid",
    "machine": "machine machineid machinename machineindex resource resourceid workcenter "
    "workcentre machinesequence machineorder eligiblemachine",
    "duration": "duration processingtime processtime proctime time p",
    "alternatives": "alternative option mode machineoption alternativemachine",
    "due": "due duedate duetime",
    "release": "release releasedate releasetime readytime arrivaltime",
    "weight": "weight",
    "objective": "objective",
    "precedences": "precedence",
    "before": "before",
    "after": "after",
}
_ROLES = {role: frozenset(words.split()) for role, words in _SPELLINGS.items()}
_DESCRIPTIVE = re.compile(
    "metadata|description|comment|note|source|reference|author|year|familylong|format|version|seed"
    "|colou?r|rgb|label|name|id|index|option|(operation|op|task|step)name|jobid"
    "|bk|bestknown|optimum|optimal(makespan)?|(lower|upper)?bound|lb|ub|makespan|(time)?unit"
)
_OF_A_RULE = re.compile(
    "setup|changeover|deadline|preced|predecessor|successor|depend|after|before|transport|travel"
    "|wait|lag|delay|calendar|shift|downtime|maintenance|breakdown|availab|capacit|quantit|qty"
    "|batch|buffer|operator|worker|tool|speed|priorit|earl|start|window|preempt|constraint|shop"
    "|due|release|weight|workcent"
)
_KEYS_LISTED = 8


class Keys:
    """One file's keys. Each is used, plainly descriptive, or put before the user."""

    def __init__(self, options: ReadOptions) -> None:
        self._ignored = set(map(_spelt, options.ignore))
        self._chosen = {_spelt(key): role for role, key in options.columns.items()}
        if strangers := options.columns.keys() - _ROLES.keys():
            raise InputError(f"--column: there is no role {min(strangers)!r} in JSON")
        self._met: set[str] = set()
        self._unknown: dict[str, None] = {}

    def value(self, entries: Any, role: str) -> Any:
        """A look at the value for a role, which accounts for nothing; None if there is none."""
        keys = entries if isinstance(entries, dict) else ()
        return next((entries[key] for key in keys if self._role(key, (role,))), None)

    def has(self, entries: Any, role: str) -> bool:
        return self.value(entries, role) is not None

    def read(
        self, entries: Any, place: str, *roles: str, descriptive: tuple[str, ...] = ()
    ) -> dict[str, Any]:
        """The values by role. Of two roles that a key could have, the first counts."""
        values: dict[str, Any] = {}
        keys: dict[str, str] = {}
        for key, value in expect(entries, dict, place, "an object").items():
            self._met.add(_spelt(key))
            if (role := self._role(key, roles)) is None:
                if key not in descriptive:
                    self._leave_out(key, value, place)
            elif role not in values:
                values[role], keys[role] = value, key
            elif role not in ("id", "name") and value != values[role]:
                raise InputError(
                    f"{place}: {keys[role]!r} and {key!r} could both be the {role}; "
                    "leave one out with --ignore"
                )
        return values

    def notes(self) -> list[str]:
        """To be asked for once all is read."""
        if absent := (self._ignored | self._chosen.keys()) - self._met:
            raise InputError(f"has no key {min(absent)!r}, which --ignore or --column names")
        listed = abridged(list(map(repr, self._unknown)), _KEYS_LISTED)
        advice = "If they do not change the problem, --ignore KEY silences this."
        return [warning(f"Left out the keys {listed}. {advice}")] if listed else []

    def _role(self, key: str, roles: tuple[str, ...]) -> str | None:
        if (word := _spelt(key)) in self._ignored:
            return None
        if word in self._chosen:
            return self._chosen[word] if self._chosen[word] in roles else None
        return next((role for role in roles if word in _ROLES[role]), None)

    def _leave_out(self, key: str, value: Any, place: str) -> None:
        word = _spelt(key)
        if word in self._ignored or _DESCRIPTIVE.fullmatch(word) or _is_neutral(word, value):
            return
        if _OF_A_RULE.search(word):
            raise UnsupportedError(
                f"{place}: {key!r} is not supported in this layout, and its value "
                f"{reprlib.repr(value)} could change the problem. Leave it out with "
                f"--ignore {key}, or give it a role with --column ROLE={key}"
            )
        self._unknown[key] = None


@lru_cache(maxsize=1024)
def _spelt(key: str) -> str:
    word = re.sub(r"[\W_]", "", key.lower()).removesuffix("matrix")
    return re.sub(r"s(?=data$|$)", "", word) or word


def _is_neutral(word: str, value: Any) -> bool:
    """Empty, or no setup, or one piece."""
    neutral: list[Any] = [None, "", {}]
    if re.search("capacit|quantit|qty|batch|speed", word):
        neutral.append(1)
    elif re.search("setup|changeover|transport|travel|delay|preempt|release", word):
        neutral.append(0)
    return all(item in neutral for item in _leaves(value))


def _leaves(value: Any) -> list[Any]:
    pending, leaves = [value], []
    while pending:
        item = pending.pop()
        if isinstance(item, list):
            pending += item
        else:
            leaves.append(item)
    return leaves
