"""CP-SAT as a prover: it is asked for a schedule under a cap, and shows that there is none."""

from shoplab.baselines.cpsat.choosing import choose, obstacle
from shoplab.baselines.cpsat.scope import capped_scope
from shoplab.baselines.cpsat.settings import tuned
from shoplab.models.running.run import Run


def prove_with_cpsat(run: Run) -> None:
    """Work until `run.best` is proven optimal or the run stops; not at all on too large a model."""
    while refute(run, run.best_value - 1):
        pass


def refute(run: Run, cap: int) -> bool:
    """Raise the bound above `cap`, or else get the best value down to it; say whether either was.

    `cap` is below the run's best value.
    """
    instance = run.instance
    if run.stopped():
        return False
    name, scope = choose(instance), capped_scope(instance, run.lower_bound, cap)
    if obstacle(scope, name, run.remaining, run.workers):
        return False
    from shoplab.baselines.cpsat.attempt import Challenge

    settings = [tuned(instance, name, run.workers, has_start=True)]
    if name == "intervals" and run.workers == 1:
        # The cap is in the domains already, and there are no neighbourhoods that need presolve.
        settings.append("cp_model_presolve: false")
    Challenge(run, name, scope).solve(settings)
    return run.lower_bound > cap or run.best_value <= cap
