"""A result in words, the same on the terminal, the page and the workbook."""

from shoplab.models.instance import Instance
from shoplab.models.objectives import WEIGHTED
from shoplab.models.problem import Objective, Rule, listed
from shoplab.models.result import Result
from shoplab.models.support.wording import counted

_ENDINGS = {
    "optimal": "proven optimal",
    "target": "target reached",
    "time_limit": "time limit",
    "max_iterations": "iteration limit",
    "finished": "the method finished",
    "callback": "stopped by the callback",
    "interrupted": "interrupted",
}


def verdict(result: Result) -> dict[str, object]:
    return {
        "instance": describe(result.instance),
        "objective": objective_label(result.instance),
        "value": result.value,
        "lower bound": result.lower_bound,
        "gap": gap_label(result.gap),
        "status": result.status,
        **({"then": _second_verdict(result)} if result.instance.then else {}),
        "method": f"{result.method}, seed {result.seed}, {counted(result.workers, 'worker')}",
        "time": f"{result.runtime:.2f} s ({_ENDINGS[result.stopped_by]})",
    }


def describe(instance: Instance, *, with_rules: bool = True) -> str:
    sizes = {"job": instance.n_jobs, "machine": instance.n_machines}
    sizes["operation"] = instance.n_operations
    shape = ", ".join([instance.shop.label, *(counted(size, noun) for noun, size in sizes.items())])
    if with_rules and (rules := instance.rules - {Rule.THEN}):
        shape += f", with {listed(rules, 'and')}"
    return f"{instance.name}: {shape}" if instance.name else shape


def objective_label(instance: Instance, objective: Objective | None = None) -> str:
    """Of the instance's objective, or of another one."""
    objective = objective or instance.objective
    weighted = objective in WEIGHTED and set(instance.weights) != {1}
    label = f"weighted {objective}" if weighted else str(objective)
    is_time = objective is not Objective.LATE_JOBS
    return f"{label} in {instance.timeline.unit}" if instance.timeline and is_time else label


def gap_label(gap: float) -> str:
    """A percentage that reads as zero only when it is zero."""
    return "<0.01%" if 0 < gap < 0.0001 else f"{gap:.2%}"


def _second_verdict(result: Result) -> str:
    value, bound = result.then_value, result.then_lower_bound
    proof = "optimal" if value == bound else f"lower bound {bound}"
    return f"{objective_label(result.instance, result.instance.then)}: {value} ({proof})"
