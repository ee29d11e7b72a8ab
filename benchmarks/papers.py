"""The papers' methods at their published settings, against what each should reach.

On two cores this takes half a minute, and up to two minutes more for `ism`.
"""

import argparse
from collections.abc import Iterator
from statistics import mean

import shoplab as sl
from benchmarks.claims import Claim, at_most, claims_grid, under
from shoplab.experiments.reporting.grid import seconds
from shoplab.reproductions.ants_kangaroo.published import VALUES
from shoplab.reproductions.three_stage_tabu.data import CASES, VARIANTS

_ISM_OPTIMA = {"ft10": 930, "abz5": 1234}


def acs_kangaroo(options: argparse.Namespace) -> Iterator[Claim]:
    deviations = [
        sl.solve(sl.load(name), "acs-kangaroo", None, seed, target=optimum).value / optimum - 1
        for name, optimum in VALUES["optimum"].items()
        for seed in range(options.seeds)
    ]
    what = f"acs-kangaroo at M=5000: mean deviation on {len(VALUES)} instances"
    yield at_most(what, mean(deviations), 0.0183)


def ts3s(options: argparse.Namespace) -> Iterator[Claim]:
    for variant, release in VARIANTS.items():
        instances = [
            sl.instances.three_stage_flow_shop(
                tau=tau, due_range=due_range, release=release, seed=seed
            )
            for tau, due_range in CASES.values()
            for seed in range(3 * options.seeds)
        ]
        slowest = max(sl.solve(instance, "ts3s", None).runtime for instance in instances)
        what = f"ts3s at 200 x 3, {variant}: the slowest of {len(instances)}, all four cases"
        yield under(what, slowest, 5, seconds)


def ism(options: argparse.Namespace) -> Iterator[Claim]:
    for name, optimum in _ISM_OPTIMA.items():
        for seed in range(options.seeds):
            result = sl.solve(sl.load(name), "ism", options.time_limit, seed, target=optimum)
            yield Claim(
                f"ism on {name}, seed {seed}",
                f"{optimum} within 60 s",
                f"{result.value} in {seconds(result.runtime)}",
                result.value <= optimum,
            ).timed(result.runtime if result.value <= optimum else options.time_limit, 60)


def main() -> None:
    parts = {"acs-kangaroo": acs_kangaroo, "ts3s": ts3s, "ism": ism}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts, help="one method, instead of all three")
    parser.add_argument("--seeds", type=int, default=1, help="repeats of everything")
    parser.add_argument("--time-limit", type=float, default=60, help="seconds for a run of ism")
    options = parser.parse_args()
    if options.seeds < 1:
        parser.error("--seeds must be 1 or more")
    try:
        chosen = [parts[options.only]] if options.only else parts.values()
        claims = [claim for part in chosen for claim in part(options)]
    except sl.ShoplabError as error:
        parser.exit(2, f"Error: {error}\n")
    print(claims_grid("The papers' methods", claims, every=1).to_markdown())


if __name__ == "__main__":
    main()
