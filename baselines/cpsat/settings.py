"""CP-SAT's parameters: those that suit each model, and those that users pass through."""

import json
import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from shoplab.baselines.cpsat.choosing import Name
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance
from shoplab.models.problem import Rule, Shop
from shoplab.models.support.wording import did_you_mean

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import SatParameters

Settings = str | Mapping[str, Any]

_REFUSED = {
    "fix_variables_to_their_hinted_value": "it reports the hint as proven optimal",
    "repair_hint": "it can abort the process",
    "use_combined_no_overlap": "it can crash the process",
    "output_drat_proof": "it can abort the process",
    "check_drat_proof": "it can abort the process",
    "debug_crash_on_bad_hint": "it can abort the process",
    "debug_crash_if_presolve_breaks_hint": "it can abort the process",
    "debug_crash_if_lrat_check_fails": "it can abort the process",
    "interleave_search": "it can report wrong bounds",
    "catch_sigint_signal": "it leaves the process without its Ctrl-C handler",
}
_LISTS_OF_TEXT = ("subsolvers", "extra_subsolvers", "ignore_subsolvers", "filter_subsolvers")
_TEXTS = ("name", "log_prefix", "default_restart_algorithms", *_LISTS_OF_TEXT)

# Strong propagation makes a Boolean for each pair of operations on a machine. It speeds up
# proofs but gives poor first schedules, so it is used only where a proof or a bound may come.
_MOST_PAIRS = 1_000
_MOST_PAIRS_UNDER_A_MAKESPAN = 30_000
# On those Booleans, probing and inprocessing take half the time of a proof and find nothing.
_NO_SIMPLIFYING = "cp_model_probing_level: 0 use_sat_inprocessing: false symmetry_level: 0"


def tuned(instance: Instance, name: Name, workers: int, *, has_start: bool) -> str:
    """What does better than CP-SAT's defaults, which count on eight workers or more."""
    is_tour = Rule.SETUPS in instance.rules and instance.criterion.takes_maximum
    if is_tour and instance.shop is Shop.SINGLE_MACHINE:
        settings, lead = "linearization_level: 1", "default_lp"
    elif name == "intervals":
        settings, lead = f"linearization_level: 0 {_NO_SIMPLIFYING}", "no_lp"
        capped = has_start and instance.criterion.takes_maximum
        if _machine_pairs(instance) <= (_MOST_PAIRS_UNDER_A_MAKESPAN if capped else _MOST_PAIRS):
            settings += " use_strong_propagation_in_disjunctive: true"
    elif name == "pairs" and instance.n_machines > 1:
        settings, lead = "linearization_level: 0", "no_lp"
    else:
        settings, lead = "linearization_level: 2", "max_lp"
    # With few workers only one searches the whole model; the others search neighbourhoods.
    return settings if workers == 1 else f"{settings} extra_subsolvers: '{lead}'"


def _machine_pairs(instance: Instance) -> int:
    """The number of pairs of operations that compete for a machine."""
    plant = instance.plant
    counts = np.bincount(plant.option_machine[plant.option_duration > 0])
    return int((counts * (counts - 1) // 2).sum())


def parameter_names() -> list[str]:
    from ortools.sat.python.cp_model import SatParameters

    return [
        name
        for name, item in vars(SatParameters).items()
        if isinstance(item, property) and name.islower()
    ]


def as_text(settings: Settings) -> str:
    """A user's parameters in CP-SAT's text format, checked."""
    if isinstance(settings, Mapping):
        settings = " ".join(_entry(name, value) for name, value in settings.items())
    if not isinstance(settings, str):
        raise InputError(
            f"the CP-SAT parameters are {settings!r}; expected a dict, or text such as "
            "'linearization_level: 0'"
        )
    if settings:
        effective = str(parse(settings))
        for name, reason in _REFUSED.items():
            if re.search(rf"\b{name}: true", effective):
                raise InputError(f"the CP-SAT parameter {name} is refused: {reason}")
    return settings


def parse(text: str) -> "SatParameters":
    from ortools.sat.python.cp_model import SatParameters

    parameters = SatParameters()
    if not parameters.merge_text_format(text):
        raise InputError(
            f"CP-SAT cannot read the parameters {text!r}; expected the names and values of its "
            "SatParameters, as in 'linearization_level: 0'"
        )
    return parameters


def _entry(name: str, value: Any) -> str:
    if name not in (names := parameter_names()):
        raise InputError(f"CP-SAT has no parameter {name!r}.{did_you_mean(str(name), names)}")
    if name in _LISTS_OF_TEXT and isinstance(value, str):
        value = value.split(",")
    if name in _TEXTS:
        return f"{name}: {json.dumps(value, default=str)}"
    return f"{name}: {getattr(value, 'name', value)}"  # one of CP-SAT's enums goes by its name
