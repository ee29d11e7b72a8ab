"""Works out the machine of each step from the machines whose sequences list its job."""

from collections import Counter
from collections.abc import Sequence

from shoplab.models.errors import InputError, InvalidScheduleError
from shoplab.models.instance import Instance


def machines_of_sequences(
    sequences: Sequence[Sequence[int]], instance: Instance
) -> list[list[str]]:
    """The machine's name for each job and step. Several ways to read a job's visits are refused."""
    visits: list[Counter[int]] = [Counter() for _ in instance.job_names]
    for machine, jobs in enumerate(sequences):
        for job in jobs:
            visits[job][machine] += 1
    return [
        [str(instance.machine_names[machine]) for machine in _assign(instance, job, visits[job])]
        for job in range(instance.n_jobs)
    ]


def _assign(instance: Instance, job: int, visits: Counter[int]) -> list[int]:
    """Settle each step that has one machine left, and each machine that needs all its steps."""
    steps, name = instance.options[job], instance.job_names[job]
    # A step that takes no time need not be listed, and one that is not listed is missing.
    chosen = [min(options, key=lambda option: option[1] > 0)[0] for options in steps]
    undecided = {
        step: {machine for machine, _ in options}
        for step, options in enumerate(steps)
        if any(duration for _, duration in options)
    }
    while undecided:
        left = {step: [m for m in machines if visits[m]] for step, machines in undecided.items()}
        takers = Counter(machine for machines in left.values() for machine in machines)
        forced = [(step, machines[0]) for step, machines in left.items() if len(machines) == 1]
        forced += [
            (s, m) for s, machines in left.items() for m in machines if takers[m] <= visits[m]
        ]
        if not takers:
            break
        if not forced:
            raise InputError(
                f"the sequences do not tell which of its machines step {min(undecided)} of job "
                f"{name!r} runs on; give `machines`, or a table with job, step, machine and start"
            )
        for step, machine in forced:
            if step in undecided and visits[machine]:
                del undecided[step]
                chosen[step] = machine
                visits[machine] -= 1
    for machine in +visits:
        if all(machine != option for options in steps for option, _ in options):
            raise InvalidScheduleError(
                f"job {name!r} has no step for machine {instance.machine_names[machine]!r}"
            )
    return chosen
