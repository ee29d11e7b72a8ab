"""The shops, the objectives, and the rules that an instance may have."""

from collections.abc import Iterable
from enum import StrEnum


class Shop(StrEnum):
    JOB_SHOP = "job_shop"
    FLOW_SHOP = "flow_shop"
    SINGLE_MACHINE = "single_machine"

    @property
    def label(self) -> str:
        return self.replace("_", " ")


class Objective(StrEnum):
    MAKESPAN = "makespan"
    TARDINESS = "tardiness"
    FLOW_TIME = "flow-time"
    LATE_JOBS = "late-jobs"
    MAX_TARDINESS = "max-tardiness"


class Rule(StrEnum):
    """What sets an instance apart from the textbook problem. Code declares which it honours."""

    ALTERNATIVES = "alternative machines"
    SETUPS = "setups"
    CALENDARS = "calendars"
    LAGS = "lags"
    PRECEDENCES = "precedences"
    FROZEN = "frozen work"
    THEN = "a second objective (then)"


def listed(rules: Iterable[Rule], conjunction: str = "or") -> str:
    """The rules in words, in their usual order."""
    *others, last = sorted(rules, key=list(Rule).index)
    return f"{', '.join(others)} {conjunction} {last}" if others else str(last)
