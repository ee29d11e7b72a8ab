"""What the benchmarks of one family share: the problem, the credit and the pinned address."""

from typing import NamedTuple

from shoplab.models.problem import Objective, Shop

_GITHUB = "https://raw.githubusercontent.com"
_JSPLIB = f"{_GITHUB}/ScheduleOpt/benchmarks/79f0edc1a2e95ed0e3cc105e79a6d03910a6d091"
_PYJOBSHOP = f"{_GITHUB}/PyJobShop/Experiments/754bb11172686cad63094e339f63e9b48242d5a6"
_CICIRELLO = f"{_GITHUB}/cicirello/scheduling-benchmarks/e7b6158e4689d80535ae438bf7b8a38d93c07f58"
_JSPLIB_VALUES = "JSPLib, August 2026"
_TAILLARD = "Taillard (1993)"


class Family(NamedTuple):
    shop: Shop
    objective: Objective
    credit: str
    values_from: str
    layout: str = ""
    address: str = ""  # with {file}; empty where seeds or another benchmark give the data
    rules: tuple[str, ...] = ()
    extension: str = ".txt"
    variant: bool = False  # whether its names begin with those of an older family


def _jsplib(credit: str, folder: str) -> Family:
    address = f"{_JSPLIB}/jobshop/instances/text/{folder}/{{file}}"
    return Family(Shop.JOB_SHOP, Objective.MAKESPAN, credit, _JSPLIB_VALUES, "standard", address)


def _fjsplib(credit: str, folder: str, values_from: str = "FJSPLib") -> Family:
    address = f"{_JSPLIB}/flexible-jobshop/instances/fjsp/{folder}/{{file}}"
    return Family(
        Shop.JOB_SHOP,
        Objective.MAKESPAN,
        credit,
        values_from,
        "flexible",
        address,
        rules=("alternatives",),
    )


def _hurink(data: str) -> Family:
    family = _fjsplib("Hurink, Jurisch and Thole (1994)", f"HurinkJurischThole1994/{data}")
    return family._replace(variant=True)


FAMILIES = {
    "ft": _jsplib("Fisher and Thompson (1963)", "FisherThompson1963"),
    "la": _jsplib("Lawrence (1984)", "Lawrence1984"),
    "abz": _jsplib("Adams, Balas and Zawack (1988)", "AdamsBalasZawack1988"),
    "orb": _jsplib("Applegate and Cook (1991)", "ApplegateCook1991"),
    "swv": _jsplib("Storer, Wu and Vaccari (1992)", "StorerWuVaccari1992"),
    "yn": _jsplib("Yamada and Nakano (1992)", "YamadaNakano1992"),
    "dmu": _jsplib("Demirkol, Mehta and Uzsoy (1998)", "DemirkolMehtaUzsoy1998"),
    "bel": _jsplib("Boveroux, Ernst and Louveaux (2025)", "BoverouxErnstLouveaux2025"),
    "ta-job-shop": Family(Shop.JOB_SHOP, Objective.MAKESPAN, _TAILLARD, _JSPLIB_VALUES),
    "la-tardiness": Family(
        Shop.JOB_SHOP,
        Objective.TARDINESS,
        "Lawrence (1984), with due dates",
        "Bierwirth and Kuhpfahl and later work, through Marci172/schweminOPT-schedules",
        variant=True,
    ),
    "brandimarte": _fjsplib("Brandimarte (1993)", "Brandimarte1993"),
    "hurink_sdata": _hurink("sdata")._replace(rules=()),
    "hurink_edata": _hurink("edata"),
    "hurink_rdata": _hurink("rdata"),
    "hurink_vdata": _hurink("vdata"),
    "hurink_edata-sdst": Family(
        Shop.JOB_SHOP,
        Objective.MAKESPAN,
        "Hurink, Jurisch and Thole (1994), with setups",
        "published values, quoted at second hand; shoplab proved those of 10 jobs",
        rules=("alternatives", "setups"),
        variant=True,
    ),
    "dauzere": _fjsplib("Dauzere-Peres and Paulli (1994)", "DauzerePeresPaulli1994"),
    "barnes": _fjsplib("Chambers and Barnes (1996)", "ChambersBarnes1996"),
    "kacem": _fjsplib("Kacem, Hammadi and Borne (2002)", "KacemHammadiBorne2002"),
    "fattahi": _fjsplib("Fattahi, Mehrabad and Jolai (2007)", "FattahiMehrabadJolai2007"),
    "behnke": _fjsplib(
        "Behnke and Geiger (2012)", "BehnkeGeiger2012", "FJSPLib and ScheduleOpt/optalcp-benchmarks"
    ),
    "ta-flow-shop": Family(
        Shop.FLOW_SHOP, Objective.MAKESPAN, _TAILLARD, "TimefoldAI/timefold-solver-benchmarks"
    ),
    "ta-flow-time": Family(
        Shop.FLOW_SHOP,
        Objective.FLOW_TIME,
        _TAILLARD,
        "the lowest of fontanf/shopschedulingsolver, librallu/dogs-pfsp, Pan and Ruiz, and Naderi",
        variant=True,
    ),
    "vallada": Family(
        Shop.FLOW_SHOP,
        Objective.TARDINESS,
        "Vallada, Ruiz and Minella",
        "fontanf/shopschedulingsolver, June 2026",
        "flow-shop-due-dates",
        f"{_PYJOBSHOP}/data/instances/TT-PFSP/{{file}}",
    ),
    "sdst": Family(
        Shop.FLOW_SHOP,
        Objective.MAKESPAN,
        "Ruiz",
        "Naderi, Ruiz and Roshanaei, through PyJobShop/Experiments",
        "flow-shop-setups",
        f"{_PYJOBSHOP}/data/instances/SDST-PFSP/{{file}}",
        rules=("setups",),
    ),
    "wt": Family(
        Shop.SINGLE_MACHINE,
        Objective.TARDINESS,
        "Beasley's OR-Library",
        "OR-Library",
        "weighted-tardiness",
        f"{_CICIRELLO}/wt/{{file}}",
    ),
    "wt_sds": Family(
        Shop.SINGLE_MACHINE,
        Objective.TARDINESS,
        "Cicirello",
        "Tanaka and Araki's optima",
        "single-machine-setups",
        f"{_CICIRELLO}/wtsds/{{file}}",
        rules=("setups",),
        extension=".instance",
        variant=True,
    ),
}
