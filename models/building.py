"""From the arguments of a constructor to an instance."""

from typing import TYPE_CHECKING, Any, TypedDict, TypeVar

from shoplab.models.errors import InputError
from shoplab.models.limits import MAX_TICKS, MAX_WORST_VALUE
from shoplab.models.objectives import read_objectives, worst_value
from shoplab.models.problem import Shop
from shoplab.models.routes import routes_of
from shoplab.models.rules.arrays import rules_in_effect
from shoplab.models.rules.fitting import fitting_options
from shoplab.models.rules.frozen import require_fit
from shoplab.models.rules.reading import Frozen, read_rules
from shoplab.models.scaling import scale
from shoplab.models.timeline import Timeline

if TYPE_CHECKING:
    from shoplab.models.instance import Instance

Built = TypeVar("Built", bound="Instance")


class Options(TypedDict, total=False):
    """The keywords of the three constructors. Lists have one entry per job."""

    due: Any
    weights: Any
    release: Any
    objective: str | None
    name: str | None
    job_names: Any
    machine_names: Any
    timeline: Timeline | None
    families: Any
    setups: Any
    calendars: Any
    lags: Any
    precedences: Any
    then: str | None


def build(
    cls: type[Built], shop: Shop, jobs: Any, options: Any, frozen: Frozen | None = None
) -> Built:
    if unknown := sorted(options.keys() - Options.__annotations__.keys()):
        expected = ", ".join(Options.__annotations__)
        raise TypeError(f"{unknown[0]!r} is not supported; the keywords are {expected}")
    for key, kind, expected in (("name", str, "text"), ("timeline", Timeline, "a Timeline")):
        if not isinstance(given := options.get(key), kind | None):
            raise InputError(f"the {key} is {given!r}; expected {expected}")
    routes = routes_of(shop, jobs, options.get("job_names"), options.get("machine_names"))
    rules = read_rules(shop, routes, options, frozen)
    routes = fitting_options(routes, rules)
    due, weights, release = (options.get(key) for key in ("due", "weights", "release"))
    numbers = scale(routes, due, weights, release, other_times=rules.times(routes))
    first, then = read_objectives(options.get("objective"), options.get("then"), numbers.due_dates)
    instance = cls(
        shop=shop,
        objective=first,
        then=then,
        name=options.get("name"),
        job_names=routes.job_names,
        machine_names=routes.machine_names,
        timeline=options.get("timeline"),
        time_scale=numbers.time_scale,
        weight_scale=numbers.weight_scale,
        _ticks=numbers.ticks,
        _due_dates=numbers.due_dates,
        _weights=numbers.weights,
        _alternatives=numbers.alternatives,
        stated_rules=rules,
    )
    if numbers.alternatives or rules.delays_anything:
        object.__setattr__(instance, "_in_effect", rules_in_effect(instance.plant))
    require_room(instance)
    if frozen:
        require_fit(instance)
    return instance


def require_room(instance: "Instance") -> None:
    limit = MAX_WORST_VALUE if instance._in_effect else MAX_TICKS
    for objective in filter(None, (instance.objective, instance.then)):
        if (
            max(instance.horizon, worst_value(instance.criterion_of(objective), instance.horizon))
            > limit
        ):
            raise InputError(
                f"the {objective} could become too large to compute exactly; "
                "use a larger unit, fewer decimals or smaller weights"
            )
