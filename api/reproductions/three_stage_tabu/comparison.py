"""Tables 4 to 6: TS3S against BTS, a genetic algorithm and two rules."""

import math
from collections.abc import Iterator

import pandas as pd
from scipy import stats

from shoplab.heuristics.dispatching.rules import Edd, Ert
from shoplab.heuristics.flow_shop.papers.bts import Bts
from shoplab.heuristics.flow_shop.papers.flow_ga import FlowGa
from shoplab.heuristics.flow_shop.papers.ts3s import Ts3s
from shoplab.reproductions.findings import Finding, Table
from shoplab.reproductions.lab import Lab
from shoplab.reproductions.three_stage_tabu import published
from shoplab.reproductions.three_stage_tabu.claims import (
    PAPER_RUNS,
    comparison_claims,
    significance_claim,
)
from shoplab.reproductions.three_stage_tabu.data import (
    CASES,
    VARIANTS,
    improvement,
    run_cases,
    with_paper,
    z_statistic,
)
from shoplab.reproductions.three_stage_tabu.published import RCGA

# The rival and the measure of each row of Table 6. The seconds of the tabu searches would compare
# our kernels: BTS evaluates all insertions of a job in one sweep, which makes each far cheaper.
_TESTS = {
    "Z BTS/TS3S": ("BTS", "value"),
    "Z GA/TS3S": (RCGA, "value"),
    "T BTS/TS3S": ("BTS", "evaluations"),
    "T GA/TS3S": (RCGA, "runtime"),
}


def comparison(lab: Lab) -> Iterator[Finding]:
    generations = 1000 if lab.quick else 5000
    methods = {
        "EDD": Edd(),
        "ERT": Ert(),
        "BTS": Bts(),
        RCGA: FlowGa(population=500, crossover_rate=1, mutation_rate=0.05, generations=generations),
        "TS3S": Ts3s(),
    }
    seeds, test_seeds = (lab.seed_count(quick=2, full=count) for count in (10, PAPER_RUNS))
    runs = run_cases(lab, "Tables 4 and 5", [1, 2, 3], methods, seeds)
    runs |= run_cases(lab, "Table 6", [4], methods, test_seeds)
    # The paper's 1.96 is for a large sample. Student's limit is the same there, and right for any.
    limit = float(stats.t.ppf(0.975, 2 * test_seeds - 2))
    values, gains, statistics = {}, {}, {}
    for variant in VARIANTS:
        means = {case: runs[variant, case].groupby("method")["value"].mean() for case in CASES}
        values[variant] = pd.DataFrame(means).T[list(methods)]
        rows = {case: _times_and_gains(runs[variant, case]) for case in CASES}
        gains[variant], statistics[variant] = (
            pd.DataFrame(rows).T,
            significance_table(runs[variant, 4]),
        )

    others, tested = (runs["release dates", case]["instance"].nunique() for case in (1, 4))
    note = (
        f"Instances of 200 jobs and 3 machines: {tested} in Case 4, with {test_seeds} runs each, "
        f"and {others} in each other case, with {seeds}. The GA is flow-ga at RCGA's settings, a "
        f"stand-in, for {generations} of the paper's 5000 generations."
    )
    yield Table("Table 4: mean values", with_paper(values, published.VALUES, "case"), note, 1)
    yield Table(
        "Table 5: seconds, and gains over BTS",
        with_paper(gains, published.TIMES_AND_GAINS, "case"),
        "Here a run also ends when it meets the lower bound, as at a tardiness of 0. Instances "
        "that BTS solves without tardiness are left out of the gains.",
        decimals=3,
    )
    yield Table(
        "Table 6: significance in Case 4",
        with_paper(statistics, published.STATISTICS, "statistic"),
        f"Z compares values and T times, over {test_seeds} runs; above {limit:.2f}, TS3S is "
        "significantly better. Against BTS, time is the count of evaluations. The paper has 100 "
        "runs.",
        decimals=1,
    )
    for variant in VARIANTS:
        yield from comparison_claims(variant, {case: runs[variant, case] for case in CASES})
        yield significance_claim(variant, statistics[variant], limit, test_seeds)


def _times_and_gains(runs: pd.DataFrame) -> dict[str, float]:
    seconds, evaluations = (
        runs.groupby("method")[key].mean() for key in ("runtime", "evaluations")
    )
    means = runs.pivot_table("value", "instance", "method")
    return {
        "BTS s": seconds["BTS"],
        "GA s": seconds[RCGA],
        "TS3S s": seconds["TS3S"],
        "evaluations TS3S/BTS": evaluations["TS3S"] / (evaluations["BTS"] or math.nan),
        "R BTS/GA": improvement(means["BTS"], means[RCGA]),
        "R BTS/TS3S": improvement(means["BTS"], means["TS3S"]),
    }


def significance_table(runs: pd.DataFrame) -> pd.DataFrame:
    columns = {}
    for number, (_, group) in enumerate(runs.groupby("instance"), start=1):
        of = dict(list(group.groupby("method")))
        columns[f"Data {number}"] = {
            name: z_statistic(of[rival][measure], of["TS3S"][measure])
            for name, (rival, measure) in _TESTS.items()
        }
    return pd.DataFrame(columns)
