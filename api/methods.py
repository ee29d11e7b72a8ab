"""The table of methods, and their parameter classes: `sl.methods.Tabu`, and so on.

A new method is one module with a `Method` class, and one row here.
"""

from importlib import import_module
from itertools import product
from typing import TYPE_CHECKING, Any, NamedTuple

from shoplab.models.errors import InputError, UnsupportedError
from shoplab.models.problem import Objective, Rule, Shop, listed
from shoplab.models.support.wording import did_you_mean

if TYPE_CHECKING:
    from shoplab.models.instance import Instance
    from shoplab.models.running.method import Method

Problems = frozenset[tuple[Shop, Objective]]

ALL: Problems = frozenset(product(Shop, Objective))
JOB, FLOW, ONE = (frozenset(product([shop], Objective)) for shop in Shop)
MAKESPAN = frozenset(product(Shop, [Objective.MAKESPAN]))
# A method meets flow time as tardiness from the release dates.
TARDINESS = frozenset(product(Shop, [Objective.TARDINESS, Objective.FLOW_TIME]))
TEXTBOOK = MAKESPAN | TARDINESS
EVERY_RULE = frozenset(Rule)


class Row(NamedTuple):
    name: str
    origin: str  # "module:Class", under shoplab
    problems: Problems
    summary: str
    # Whether it begins from a dispatching rule's schedule. A paper's method makes its own start.
    seeded: bool = False
    rules: frozenset[Rule] = frozenset()  # those that it honours; any other is refused

    @property
    def class_name(self) -> str:
        return self.origin.partition(":")[2]

    @property
    def parameters(self) -> type["Method"]:
        return getattr(import_module(f"shoplab.{self.origin.partition(':')[0]}"), self.class_name)

    @property
    def supports(self) -> str:
        """The problems, in words."""
        shops = [shop.label for shop in Shop if any(pair[0] is shop for pair in self.problems)]
        objectives = [item for item in Objective if any(pair[1] is item for pair in self.problems)]
        where = "any shop" if len(shops) == len(Shop) else " or ".join(shops)
        what = "any objective" if len(objectives) == len(Objective) else ", ".join(objectives)
        rules = (
            "every rule" if self.rules == EVERY_RULE else self.rules and listed(self.rules, "and")
        )
        return f"{where}; {what}" + (f"; {rules}" if rules else "")

    def refusal(self, instance: "Instance") -> str | None:
        """What the instance has that the method does not support, in words."""
        objectives = filter(None, (instance.objective, instance.then if self.seeded else None))
        lacking = [
            f"{instance.shop.label} {objective}"
            for objective in objectives
            if (instance.shop, objective) not in self.problems
        ]
        if others := instance.rules - self.rules:
            lacking.append(listed(others))
        return ", nor ".join(lacking) or None

    def require_support(self, instance: "Instance") -> None:
        if refusal := self.refusal(instance):
            others = ", ".join(row.name for row in TABLE if not row.refusal(instance))
            raise UnsupportedError(
                f"the method {self.name} does not support {refusal} "
                f"(it solves: {self.supports}). These do: {others}"
            )


_JOB, _FLOW, _ONE = (f"heuristics.{shop}" for shop in Shop)
_RULES = "heuristics.dispatching.rules"
_FLOW_SHOP_RULES = frozenset({Rule.SETUPS, Rule.CALENDARS, Rule.LAGS, Rule.THEN})
# fmt: off
TABLE = (
    Row("auto", "auto:Auto", ALL, "the best search for the problem, with lower bounds",
        seeded=True, rules=EVERY_RULE),
    Row("exact", "auto:Exact", ALL, "a short search, then all time on the proof",
        seeded=True, rules=EVERY_RULE),
    Row("cpsat", "baselines.cpsat.method:CpSat", ALL, "OR-Tools CP-SAT",
        seeded=True, rules=EVERY_RULE),
    Row("tabu", f"{_JOB}.tabu:Tabu", JOB,
        "tabu search on critical paths", seeded=True, rules=EVERY_RULE),
    Row("memetic", f"{_JOB}.memetic:Memetic", JOB,
        "a population of tabu searches", seeded=True, rules=EVERY_RULE),
    Row("iterated-greedy", f"{_FLOW}.iterated_greedy:IteratedGreedy", FLOW,
        "removes jobs and inserts them again", seeded=True, rules=_FLOW_SHOP_RULES),
    Row("beam", f"{_FLOW}.beam:Beam", FLOW & TEXTBOOK, "beam search"),
    Row("neh", f"{_FLOW}.neh:Neh", FLOW, "inserts each job where it costs least",
        rules=_FLOW_SHOP_RULES - {Rule.THEN}),
    Row("dynasearch", f"{_ONE}.dynasearch:Dynasearch", ONE & TEXTBOOK,
        "iterated dynasearch", seeded=True),
    Row("annealing", "heuristics.job_orders.search:Annealing", FLOW | ONE,
        "simulated annealing of a job order", seeded=True, rules=EVERY_RULE - {Rule.ALTERNATIVES}),
    Row("edd", f"{_RULES}:Edd", ALL - MAKESPAN, "earliest due date", rules=EVERY_RULE),
    Row("ert", f"{_RULES}:Ert", ALL, "earliest release time", rules=EVERY_RULE),
    Row("spt", f"{_RULES}:Spt", ALL, "shortest processing time", rules=EVERY_RULE),
    Row("mdd", f"{_RULES}:Mdd", ALL - MAKESPAN, "modified due date", rules=EVERY_RULE),
    Row("atc", f"{_RULES}:Atc", ALL - MAKESPAN, "apparent tardiness cost", rules=EVERY_RULE),
    Row("mwkr", f"{_RULES}:Mwkr", ALL, "most work remaining", rules=EVERY_RULE),
    Row("tsrn", f"{_FLOW}.papers.tsrn:Tsrn", FLOW & TEXTBOOK,
        "tabu search with a restricted neighbourhood"),
    Row("flow-ga", f"{_FLOW}.papers.flow_ga:FlowGa", FLOW & TEXTBOOK, "standard genetic algorithm"),
    Row("ts3s", f"{_FLOW}.papers.ts3s:Ts3s", FLOW & TEXTBOOK, "three-stage tabu search"),
    Row("bts", f"{_FLOW}.papers.bts:Bts", FLOW & TEXTBOOK, "basic tabu search"),
    Row("sga", f"{_JOB}.papers.sga:Sga", JOB & MAKESPAN, "genetic algorithm on job matrices"),
    Row("dos1", f"{_JOB}.papers.dos:Dos1", JOB & MAKESPAN, "diversity-oriented selection 1"),
    Row("dos2", f"{_JOB}.papers.dos:Dos2", JOB & MAKESPAN, "diversity-oriented selection 2"),
    Row("ism", f"{_JOB}.papers.ism:Ism", JOB & MAKESPAN, "innately split model"),
    Row("ccm", f"{_JOB}.papers.ccm:Ccm", JOB & MAKESPAN, "characteristics collection model"),
    Row("acs", f"{_ONE}.papers.acs:Acs", ONE & TARDINESS, "ant colony system"),
    Row("kangaroo", f"{_ONE}.papers.kangaroo:Kangaroo", ONE & TARDINESS, "descent and jumps"),
    Row("acs-kangaroo", f"{_ONE}.papers.acs_kangaroo:AcsKangaroo", ONE & TARDINESS,
        "ant colony system with Kangaroos"),
)
# fmt: on


def find(method: "str | Method") -> Row:
    """The row of a method's name or parameter object."""
    if isinstance(method, str):
        rows = {row.name: row for row in TABLE}
        if row := rows.get(method.lower().replace("_", "-")):
            return row
        raise InputError(
            f"there is no method {method!r}.{did_you_mean(method, rows)} "
            f"The methods: {', '.join(rows)}"
        )
    origins = {f"shoplab.{row.origin}": row for row in TABLE}
    for kind in type(method).__mro__:
        if row := origins.get(f"{kind.__module__}:{kind.__name__}"):
            return row
    raise InputError(
        f"the method is {method!r}; expected a name such as 'tabu', "
        "or a parameter object such as sl.methods.Tabu()"
    )


__all__ = sorted(row.class_name for row in TABLE)


def __getattr__(name: str) -> Any:
    for row in TABLE:
        if row.class_name == name:
            return row.parameters
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
