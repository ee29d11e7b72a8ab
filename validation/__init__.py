"""The independent judge of schedules, built on their disjunctive graphs."""

from typing import TYPE_CHECKING

from shoplab.models.support.lazy import lazy_exports

if TYPE_CHECKING:
    from shoplab.validation.checking import Report, check
    from shoplab.validation.distances import (
        assignment_distance,
        disagree_rate,
        i2_distance,
        reversed_arcs,
        successor_distance,
    )
    from shoplab.validation.graph import disjunctive_graph
    from shoplab.validation.violations import Violation

__all__ = [
    "Report",
    "Violation",
    "assignment_distance",
    "check",
    "disagree_rate",
    "disjunctive_graph",
    "i2_distance",
    "reversed_arcs",
    "successor_distance",
]
__getattr__, __dir__ = lazy_exports(__name__)
