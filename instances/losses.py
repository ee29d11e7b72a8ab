"""What a copy of an instance lacks."""

from shoplab.instances.exact_data import ExactData, exact_data
from shoplab.models.instance import Instance
from shoplab.models.problem import Shop
from shoplab.models.support.exact_numbers import Exact


def lost_data(instance: Instance, copy: Instance) -> list[str]:
    """The losses that change the problem, and that no flag makes good."""
    given, kept = exact_data(instance), exact_data(copy)
    made_flow_shop = instance.shop is Shop.JOB_SHOP and copy.shop is Shop.FLOW_SHOP
    losses = {
        "the exact routes and durations": _work(given) != _work(kept),
        "due dates": given.due != kept.due,
        "weights": given.weights != kept.weights,
        "release dates": given.release != kept.release,
        "a job order of each machine's own": made_flow_shop and copy.n_machines > 1,
    }
    return [item for item, lost in losses.items() if lost]


def lost_labels(instance: Instance, copy: Instance) -> list[str]:
    """The losses that leave the problem as it is, or that a flag makes good."""
    losses = {
        "the jobs' names": list(map(str, instance.job_names)) != list(map(str, copy.job_names)),
        "the machines' names": _machine_names(instance) != _machine_names(copy),
    }
    if instance.shop is Shop.FLOW_SHOP and copy.shop is Shop.JOB_SHOP:
        losses["the one job order; read it back with --permutation"] = True
    if instance.objective is not copy.objective and instance.due == copy.due:
        losses[f"the objective; read it back with --objective {instance.objective}"] = True
    if timeline := instance.timeline:
        flags = f"--start-time {timeline.start.isoformat()} --unit {timeline.unit}"
        losses[f"the start time; read it back with {flags}"] = True
    return [item for item, lost in losses.items() if lost]


def _work(data: ExactData) -> list[list[tuple[int, Exact]]]:
    """The steps that take time, with machines numbered as they first appear."""
    numbers: dict[int, int] = {}
    return [
        [(numbers.setdefault(machine, len(numbers)), time) for machine, time in route if time]
        for route in data.routes
    ]


def _machine_names(instance: Instance) -> set[str]:
    return set(map(str, instance.machine_names))
