"""Jobs from operations that only precedences link, as in FJSPLib."""

from typing import Any

from shoplab.instances.json_text import expect
from shoplab.instances.layouts.other_json.jobs import Job, Step
from shoplab.instances.layouts.other_json.keys import Keys
from shoplab.models.errors import InputError
from shoplab.models.names import Name


def jobs_of_chains(steps: dict[Name, Step], precedences: Any, keys: Keys) -> list[Job]:
    """A chain without a fork or a join is a job. The other links are precedences between jobs."""
    before: dict[Name, list[Name]] = {operation: [] for operation in steps}
    after: dict[Name, list[Name]] = {operation: [] for operation in steps}
    for first, second in _links(precedences, steps, keys):
        after[first].append(second)
        before[second].append(first)
    follower = {
        others[0]: operation
        for operation, others in before.items()
        if len(others) == 1 and len(after[others[0]]) == 1
    }
    followers = set(follower.values())
    heads = [operation for operation in steps if operation not in followers]
    jobs, job_of = [Job(index) for index in range(len(heads))], {}
    for job, head in zip(jobs, heads, strict=True):
        operation: Name | None = head
        while operation is not None:
            job.steps.append(steps[operation])
            job_of[operation] = job.name
            operation = follower.get(operation)
    for operation in steps.keys() - job_of.keys():
        raise InputError(f"the precedences form a cycle through operation {operation!r}")
    for job, head in zip(jobs, heads, strict=True):
        job.after = [job_of[operation] for operation in before[head]]
    return jobs


def _links(precedences: Any, steps: dict[Name, Step], keys: Keys) -> list[tuple[Name, Name]]:
    links: dict[tuple[Name, Name], None] = {}
    for index, entry in enumerate(expect(precedences, list, "the precedences", "a list")):
        place = f"precedences[{index}]"
        link = keys.read(entry, place, "before", "after", "job")
        for end in ("before", "after"):
            if expect(link.get(end), str | int, f"{place}.{end}", "an operation") not in steps:
                raise InputError(f"{place}: there is no operation {link[end]!r}")
        links[link["before"], link["after"]] = None
    return list(links)
