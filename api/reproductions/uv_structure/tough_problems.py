"""Table 3: ISM against CCM on the ten tough problems, and ISM on three harder ones."""

from collections.abc import Iterator

import pandas as pd

from shoplab.heuristics.job_shop.papers.ccm import Ccm
from shoplab.heuristics.job_shop.papers.ism import Ism
from shoplab.models.instance import Instance
from shoplab.reproductions.findings import Claim, Finding, Table
from shoplab.reproductions.lab import Lab
from shoplab.reproductions.uv_structure.published import HARDER, RIVALS, TABLE_3

_SECONDS = 300  # for one run: an hour in all on two cores
# Read as the equal of the paper's 50 hours at 400 MHz. Shorter runs can confirm, but not refute.
_PAPER_SECONDS = 3600
_BEST = "best in 2000"


def compare(lab: Lab, tough: list[Instance], harder: list[Instance]) -> Iterator[Finding]:
    seconds, ism, ccm = lab.time_limit or _SECONDS, Ism(), Ccm()
    scale = f"One run of {seconds:g} s on one core"
    limit: float | None = seconds
    if lab.quick and not lab.time_limit:
        ism, ccm = Ism(groups=3, generations=25), Ccm(population=90, generations=25)
        scale, seconds, limit = "One run of 25 generations", 0, None
    scale += (
        f". ISM has {ism.groups} groups of {ism.group_size}, and CCM as many members. The paper "
        "has 40 groups, and one run of up to 50 hours at 400 MHz."
    )
    runs = lab.run("ISM against CCM", tough, {"ISM": ism, "CCM": ccm}, 1, time_limit=limit)
    table = _beside(runs, TABLE_3)
    columns = [
        _BEST,
        "ISM",
        "ISM, seconds",
        "ISM, paper",
        "ISM, paper's hours",
        "CCM",
        "CCM, paper",
    ]
    yield Table(
        "Table 3: ISM against CCM",
        table[[*columns, *RIVALS]].reset_index(),
        f"{scale} Times are those at which the value was found. The last {len(RIVALS)} columns are "
        "the other methods that the paper quotes.",
        decimals=1,
    )
    runs = lab.run("ISM on harder problems", harder, {"ISM": ism}, 1, time_limit=limit)
    more = _beside(runs, HARDER)[[_BEST, "ISM", "ISM, seconds", "ISM, paper"]]
    yield Table("Section 6: ISM on harder problems", more.reset_index(), scale, decimals=1)
    yield from claims(table, more, can_refute=seconds >= _PAPER_SECONDS)


def _beside(runs: pd.DataFrame, paper: pd.DataFrame) -> pd.DataFrame:
    values = runs.pivot_table("value", "instance", "method").astype(int)
    found = runs[runs["method"] == "ISM"].set_index("instance")["found_at"].rename("ISM, seconds")
    return paper.join([values, found], how="inner").rename_axis("instance")


def claims(table: pd.DataFrame, harder: pd.DataFrame, *, can_refute: bool) -> Iterator[Claim]:
    def verdict(met: pd.Series, needed: int, of: int) -> bool | None:
        if met.sum() >= needed:
            return True
        return False if can_refute and met.sum() + of - len(met) < needed else None

    count, lead = len(TABLE_3), table["CCM"] - table["ISM"]
    gaps = table[["ISM", "CCM", "ISM, paper", "CCM, paper"]].div(table[_BEST], axis=0).mean() - 1
    yield Claim(
        "ISM is better than CCM on every one of the tough problems",
        verdict(lead > 0, count, count),
        f"better on {(lead > 0).sum()}, equal on {(lead == 0).sum()}, worse on {(lead < 0).sum()}; "
        f"{gaps['ISM']:.2%} against {gaps['CCM']:.2%} above the best values of 2000 "
        f"(paper: {gaps['ISM, paper']:.2%} against {gaps['CCM, paper']:.2%})",
    )
    reached = table["ISM"] <= table[_BEST]
    yield Claim(
        "ISM reaches the best known value on six of the ten",
        verdict(reached, 6, count),
        f"on {reached.sum()} of {len(table)}",
    )
    level = table["ISM"] <= table[list(RIVALS[:4])].min(axis=1)
    yield Claim(
        "ISM is no worse than the four other genetic methods on any of the ten",
        verdict(level, count, count),
        f"on {level.sum()} of {len(table)}",
    )
    above = harder["ISM"] / harder[_BEST] - 1
    yield Claim(
        "On swv01, swv06 and yn4, ISM comes within 0.5% of the best values of 2000",
        verdict(above <= 0.005, len(HARDER), len(HARDER)),
        ", ".join(f"{name} {gap:+.1%}" for name, gap in above.items()),
    )
