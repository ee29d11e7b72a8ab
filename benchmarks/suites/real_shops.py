"""The default method on shops with rules, and on whole families of benchmarks."""

import sys

import pandas as pd

import shoplab as sl
from benchmarks.claims import Findings, at_most, enough
from benchmarks.settings import OURS, PYJOBSHOP, Setup
from benchmarks.tables import gaps, mean_values, ours, proofs_grid, values_grid
from shoplab.experiments.reporting.grid import Grid, figure, percent
from shoplab.instances.catalogue.patterns import expand
from shoplab.models.errors import InputError

_PROVEN = ("mk01", "mk03", "mk04", "mk08", "mk09", "mk12", "mk14", "kacem[1-4]")
_PLANTS = ((60, 8), (200, 12), (600, 20))  # orders and machines, with 5 steps per order
_TIGHTNESS = 0.7  # at the default of 0.4, a good search leaves no order late
_LONG_TO_SHORT = 12


def la_tardiness(setup: Setup) -> Findings:
    return _by_gap(setup, "Job shop tardiness, the la set", "la-tardiness-quick", 0.003, 0.025)


def flow_shop_makespan(setup: Setup) -> Findings:
    return _by_gap(setup, "Flow shop makespan set", "flow-shop-makespan-quick", 0.0035)


def flow_shop_setups(setup: Setup) -> Findings:
    title, engines = "Flow shops with setups", setup.engines("flow_shop_setups")
    return _by_gap(setup, title, "flow-shop-setups-quick", 0.004, engines=engines)


def flexible(setup: Setup) -> Findings:
    target = 0.0045 if setup.limit(10) <= 10 else 0.0025
    title, engines = "Flexible quick set", setup.engines("flexible_engines")
    return _by_gap(setup, title, "flexible-job-shop-quick", target, bounds=0.03, engines=engines)


def flexible_proofs(setup: Setup) -> Findings:
    limit = setup.limit(10)
    frame = setup.run_beside_peers(setup.load(*_PROVEN), limit, peers=[PYJOBSHOP])
    grid = proofs_grid(f"Flexible proofs, {limit:g} s", frame, pd.Series("mk, kacem", frame.index))
    claim = enough("Proven in 10 s: seven mk and kacem1-4", ours(frame)["proven"])
    return Findings([grid], [claim.timed(limit, 10)])


def single_machine_setups(setup: Setup) -> Findings:
    return _by_hits(setup, "One machine with setups", "single-machine-setups-quick", 20, 24)


def job_shop_setups(setup: Setup) -> Findings:
    return _by_hits(setup, "Flexible job shops with setups", "la*_edata-sdst", 1, 1)


def shapes(setup: Setup) -> Findings:
    limit, engines = setup.limit(10), setup.engines("shapes")
    if engines.empty:
        raise InputError(f"{setup.data}: needs shapes/ and catalogue/shapes.csv; see --data")
    instances = setup.load(setup.data / "shapes" / "*.fjs")
    frame = setup.run_beside_peers(instances, limit, peers=[PYJOBSHOP])
    frame["published"] = frame["instance"].map(engines["best_known"])
    title = "Hybrid flow shops and parallel machines"
    claim = at_most(f"{title}: mean gap in 10 s", gaps(frame).mean(), 0.01)
    return Findings(
        [values_grid(f"{title}, {limit:g} s", frame, engines)], [claim.timed(limit, 10)]
    )


def plants(setup: Setup) -> Findings:
    limit, instances = setup.limit(10), _plants(setup)
    frame = setup.run_beside_peers(instances, limit, peers=[PYJOBSHOP])
    frame = pd.concat([frame, setup.run(instances, {"atc": "atc"}, seeds=1)], ignore_index=True)
    claims, long = [], _LONG_TO_SHORT * limit
    if setup.long_peers:
        own, peer = f"{OURS}, {long:g} s", f"{PYJOBSHOP}, {long:g} s"
        runs = setup.run(instances, {own: "auto"}, time_limit=long, seeds=1)
        theirs = setup.run_peers(instances, [PYJOBSHOP], long).assign(method=peer)
        frame = pd.concat([frame, runs, theirs], ignore_index=True)
        values = mean_values(frame)
        behind = (values[OURS] / values[own] - 1).max()
        claims = [
            at_most("Plants: worst loss against 12 times the time", behind, 0.03),
            enough(
                f"Plants: better than {peer}", (values[OURS] < values[peer])[values[peer].notna()]
            ),
        ]
    return Findings([values_grid(f"Generated plants, {limit:g} s", frame)], claims)


def hidden_schedules(setup: Setup) -> Findings:
    limit, instances = setup.limit(10), _plants(setup, hidden_schedule=True)
    frame = setup.run(instances, {"edd": "edd", OURS: "auto"}, time_limit=limit)
    values = mean_values(frame)
    left = (values[OURS] / values["edd"]).max()
    claim = at_most("Plants with an optimum of 0: most left of EDD's tardiness", left, 0.01)
    grid = values_grid(f"Plants whose due dates a hidden schedule meets, {limit:g} s", frame)
    return Findings([grid], [claim.timed(limit, 10)])


def whole_families(setup: Setup) -> Findings:
    """A run ends early at a published optimum, since no more time could change its gap."""
    limit, rows = setup.limit(10), []
    for pattern in ("mk??", "ta??", "ta???", "ta???-flow-time"):
        instances = _at_hand(setup, pattern)
        known = {name: sl.instances.published(name) for name in instances}
        optima = {
            name: item.best_known if item and item.best_known == item.lower_bound else 0
            for name, item in known.items()
        }
        gap = gaps(setup.run(instances, {OURS: "auto"}, time_limit=limit, target=optima))
        counts = len(gap), (gap == 0).sum(), (gap < 0).sum()
        rows.append([pattern, percent(gap.mean()), percent(gap.max()), *map(figure, counts)])
    header = ["family", "mean gap", "worst", "instances", "at best known", "below it"]
    return Findings([Grid(f"Whole families, {limit:g} s", header, rows)], [])


def _at_hand(setup: Setup, pattern: str) -> dict[str, sl.Instance]:
    """Without those whose files can be neither found nor downloaded."""
    instances = {}
    for name in map(str, setup.sample(expand([pattern]))):
        try:
            instances[name] = sl.load(name)
        except sl.ShoplabError as error:
            print(f"{name} is left out: {error}", file=sys.stderr)
    return instances


def _plants(setup: Setup, hidden_schedule: bool = False) -> dict[str, sl.Instance]:
    return {
        f"{orders} orders, {machines} machines": sl.instances.generate(
            "plant",
            orders,
            machines,
            steps=5,
            seed=2027,
            tau=_TIGHTNESS,
            hidden_schedule=hidden_schedule,
        )
        for orders, machines in setup.sample(_PLANTS)
    }


def _by_gap(
    setup: Setup,
    title: str,
    pattern: str,
    mean: float,
    worst: float = 0,
    *,
    bounds: float = 0,
    engines: pd.DataFrame | None = None,
) -> Findings:
    limit = setup.limit(10)
    frame = setup.run_beside_peers(setup.load(pattern), limit, peers=[PYJOBSHOP])
    claims = [at_most(f"{title}: mean gap in {limit:g} s", gaps(frame).mean(), mean)]
    if worst:
        claims.append(at_most(f"{title}: worst gap", gaps(frame).max(), worst))
    if bounds:
        runs = ours(frame)
        published = [sl.instances.published(name).lower_bound for name in runs["instance"]]
        short = (1 - runs["lower_bound"] / published).max()
        claims.append(at_most(f"{title}: worst bound below the published one", short, bounds))
    return Findings([values_grid(f"{title}, {limit:g} s", frame, engines)], claims)


def _by_hits(setup: Setup, title: str, pattern: str, needed: int, out_of: int) -> Findings:
    """A run ends at the best known value."""
    limit, instances = setup.limit(10), setup.load(pattern)
    frame = setup.run_beside_peers(instances, limit, peers=[PYJOBSHOP], target="best-known")
    runs = ours(frame)
    claim = enough(f"{title}: at best known", runs["value"] <= runs["published"], needed, out_of)
    return Findings([values_grid(f"{title}, {limit:g} s", frame)], [claim.timed(limit, 10)])
