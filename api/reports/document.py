"""Results and checks as JSON documents."""

from typing import Any

from shoplab import __version__
from shoplab.models.instance import Instance
from shoplab.models.problem import Rule
from shoplab.models.result import Result
from shoplab.models.support.formats import RESULT_FORMAT
from shoplab.models.timeline import stored_timeline
from shoplab.reports.changes import Changes
from shoplab.reports.tables import numeric_operations
from shoplab.validation.checking import Report


def result_document(result: Result, changes: Changes = ()) -> dict[str, Any]:
    """Times are numbers in the instance's units; with a timeline, dates stand beside them."""
    instance, operations = result.instance, numeric_operations(result.schedule)
    if timeline := instance.timeline:
        for row in operations:
            row |= {
                f"{key}_date": timeline.date_of(row[key]).isoformat() for key in ("start", "end")
            }
    compared = [item._asdict() | {"became_late": item.became_late} for item in changes]
    return {
        "format": RESULT_FORMAT,
        "shoplab": __version__,
        "instance": instance.name,
        "fingerprint": instance.fingerprint,
        "notes": list(instance.notes),
        "timeline": stored_timeline(instance.timeline),
        "shop": instance.shop.value,
        "objective": instance.objective.value,
        "value": result.value,
        "lower_bound": result.lower_bound,
        "gap": result.gap,
        "status": result.status,
        "then": instance.then and instance.then.value,
        "then_value": result.then_value,
        "then_lower_bound": result.then_lower_bound,
        "rules": [rule.name.lower() for rule in Rule if rule in instance.rules],
        "frozen_until": instance.to_time(instance.plant.until) if instance.frozen else None,
        "method": result.method,
        "parameters": dict(result.parameters),
        "seed": result.seed,
        "workers": result.workers,
        "runtime": result.runtime,
        "stopped_by": result.stopped_by,
        "iterations": result.iterations,
        "evaluations": result.evaluations,
        "trace": [point._asdict() for point in result.trace],
        "details": dict(result.details),
        "operations": operations,
        **({"changes": compared} if compared else {}),
    }


def report_document(instance: Instance, report: Report) -> dict[str, Any]:
    def named(operations: tuple[tuple[int, int], ...]) -> list[dict[str, Any]]:
        return [{"job": instance.job_names[job], "step": step} for job, step in operations]

    return {
        "format": RESULT_FORMAT,
        "instance": instance.name,
        "notes": list(instance.notes),
        "objective": instance.objective.value,
        "valid": report.valid,
        "value": report.value,
        "then": instance.then and instance.then.value,
        "then_value": report.then_value,
        "violations": [
            {"kind": item.kind, "message": item.message, "operations": named(item.operations)}
            for item in report.violations
        ],
        "critical_path": named(report.critical_path),
        "left_shifted": report.left_shifted,
    }
