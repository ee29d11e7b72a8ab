"""Bounds and proofs for weighted tardiness on one machine. The search itself settles makespan."""

from shoplab.baselines.cpsat.proving import prove_with_cpsat
from shoplab.baselines.memory import memory_at_hand
from shoplab.baselines.single_machine import sublimation, subsets
from shoplab.baselines.single_machine.fluid import raise_fluid_bound
from shoplab.baselines.single_machine.parts import prove_in_parts
from shoplab.baselines.single_machine.proof import Proof
from shoplab.models.problem import Objective
from shoplab.models.running.run import Run

_MOST_MEMORY = 2**30
_FEW_JOBS = 14  # all their subsets take less time than a climb
_MANY_SLOTS = 3_000_000  # of jobs x ticks: from here on, sublimation takes seconds
_MOST_JOBS_FOR_CPSAT = 150
_SEARCH_SECONDS_PER_PAIR = 2e-6  # of jobs: by then the search has mostly found the optimum
_SEARCH_SHARE = 0.1  # at most, before the prover begins
_SHARE_OF_A_LONE_CORE = 0.7


def assist(run: Run) -> None:
    """Borrow a core once the search has had a moment, and keep it while it is of use."""
    opening = _SEARCH_SECONDS_PER_PAIR * run.instance.n_jobs**2
    if run.wait(min(opening, _SEARCH_SHARE * run.remaining, 2)):
        share = 1 if run.workers > 1 else _SHARE_OF_A_LONE_CORE
        with run.phase(share * run.remaining, borrow=1) as phase:
            prove(phase)


def prove(run: Run) -> None:
    """Work until `run.best` is proven optimal, the run stops, or no method has more to give."""
    if run.instance.objective is not Objective.TARDINESS:
        return
    memory = min(memory_at_hand(), _MOST_MEMORY)
    prove_in_parts(run, lambda proof: settle(proof, memory))
    if run.instance.n_jobs <= _MOST_JOBS_FOR_CPSAT and run.proceed():
        prove_with_cpsat(run)


def settle(proof: Proof, memory: int) -> None:
    """Try the methods that suit these jobs, the most promising first."""
    jobs = proof.jobs
    curve = raise_fluid_bound(proof)
    methods = [sublimation.sublimate] if sublimation.is_within_reach(proof, memory) else []
    if jobs.size <= subsets.MOST_JOBS:
        goes_first = jobs.size <= _FEW_JOBS or jobs.size * jobs.horizon > _MANY_SLOTS
        methods.insert(0 if goes_first else len(methods), subsets.search_subsets)
    for method in methods:
        if proof.proceed():
            method(proof, curve, memory)
