"""An instance as a program sees it, and the way back from the program's schedule."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from shoplab.instances.layouts.numeric import NUMERIC_LAYOUTS
from shoplab.instances.layouts.recognition import read_content
from shoplab.instances.options import ReadOptions
from shoplab.instances.saving import default_layout, extension_of, render
from shoplab.instances.schedules.reading import read_schedule
from shoplab.models.errors import UnsupportedError
from shoplab.models.instance import Instance
from shoplab.models.problem import Objective
from shoplab.models.schedule import Schedule

_ADVICE = "Write {instance:json} in the command, since JSON holds everything"


class InstanceFile(NamedTuple):
    content: bytes
    extension: str
    original: Instance
    as_written: Instance  # the same problem, under the names that the file gives

    def read_schedule(self, path: Path) -> Schedule:
        return replace(read_schedule(path, self.as_written), instance=self.original)


def instance_file(instance: Instance, layout: str | None) -> InstanceFile:
    """Refuses a layout that would lose data or a rule."""
    try:
        layout = layout or default_layout(instance, Path("instance.txt"))
        written = instance if layout == "json" else _under_textbook_objective(instance)
        content, _ = render(written, layout, lossy=False)
    except UnsupportedError as error:
        cause = str(error).partition(". JSON holds")[0]
        raise UnsupportedError(f"{cause}. {_ADVICE}") from None
    named = layout not in (*NUMERIC_LAYOUTS, "jsplib")
    as_written = instance if named else _numbered(instance, content, layout)
    return InstanceFile(content, extension_of(layout), instance, as_written)


def _under_textbook_objective(instance: Instance) -> Instance:
    """Benchmark files serve several objectives, and a program knows which it minimises."""
    if instance.objective in (Objective.MAKESPAN, Objective.TARDINESS):
        return instance.with_objective(instance.objective)
    is_dated = any(date is not None for date in instance.due)
    return instance.with_objective(Objective.TARDINESS if is_dated else Objective.MAKESPAN)


def _numbered(instance: Instance, content: bytes, layout: str) -> Instance:
    """A benchmark layout has no names. A program that writes job 1 means the file's job 1."""
    copy = read_content(content, ReadOptions(format=layout), "")
    if _choices(copy) != _choices(instance) or copy.n_machines != instance.n_machines:
        raise UnsupportedError(f"the {layout} layout would renumber the machines. {_ADVICE}")
    names = {"job_names": copy.job_names, "machine_names": copy.machine_names}
    return replace(instance, timeline=None, **names)  # type: ignore[arg-type]


def _choices(instance: Instance) -> object:
    plant = instance.plant
    return instance.routes, plant.option_first.tolist(), plant.option_machine.tolist()
