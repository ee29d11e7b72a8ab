"""Table 3: ISM against CCM on the ten tough problems."""

from collections.abc import Iterator

import pandas as pd

from shoplab.heuristics.job_shop.papers.ccm import Ccm
from shoplab.heuristics.job_shop.papers.ism import Ism
from shoplab.models.instance import Instance
from shoplab.reproductions.findings import Claim, Finding, Table
from shoplab.reproductions.lab import Lab

PUBLISHED = pd.DataFrame.from_dict(
    {
        "la21": (1046, 1046, 1052),
        "la24": (935, 935, 938),
        "la25": (977, 977, 984),
        "la27": (1235, 1235, 1249),
        "la29": (1153, 1157, 1167),
        "la38": (1196, 1196, 1208),
        "la40": (1222, 1224, 1228),
        "abz7": (656, 664, 671),
        "abz8": (669, 669, 671),
        "abz9": (679, 683, 688),
    },
    orient="index",
    columns=["best in 2000", "ISM, paper", "CCM, paper"],
)


def compare(lab: Lab, instances: list[Instance]) -> Iterator[Finding]:
    groups, generations = (3, 25) if lab.quick else (10, 200)
    ism = Ism(groups=groups, generations=generations)
    ccm = Ccm(population=groups * ism.group_size, generations=generations)
    seeds = lab.seed_count(quick=1, full=1)
    runs = lab.run("ISM against CCM", instances, {"ISM": ism, "CCM": ccm}, seeds)
    paper = PUBLISHED.loc[[instance.name for instance in instances]]
    table = paper.join(runs.pivot_table("value", "instance", "method", "min").astype(int))
    columns = ["best in 2000", "ISM", "ISM, paper", "CCM", "CCM, paper"]
    yield Table(
        "Table 3: ISM against CCM",
        table[columns].rename_axis("instance").reset_index(),
        f"The best of {seeds} run(s) of {generations} generations, about "
        f"{runs['evaluations'].mean():,.0f} schedules each. ISM has {groups} groups of "
        f"{ism.group_size}, and CCM as many members. The paper has 40 groups, and one run of up to "
        "50 hours at 400 MHz.",
    )
    yield from claims(table)


def claims(table: pd.DataFrame) -> Iterator[Claim]:
    lead, best = table["CCM"] - table["ISM"], table["best in 2000"]
    gaps = table.div(best, axis="index").mean() - 1
    yield Claim(
        "ISM is better than CCM on every one of the tough problems",
        bool((lead > 0).all()),
        f"better on {(lead > 0).sum()}, equal on {(lead == 0).sum()}, worse on {(lead < 0).sum()}; "
        f"{gaps['ISM']:.2%} against {gaps['CCM']:.2%} above the best values of 2000 "
        f"(paper: {gaps['ISM, paper']:.2%} against {gaps['CCM, paper']:.2%})",
    )
    ours, theirs = ((table[column] <= best).sum() for column in ("ISM", "ISM, paper"))
    yield Claim(
        "ISM reaches the best known value on six of the ten",
        # Runs far shorter than the paper's can confirm this, but not refute it.
        True if ours >= theirs else None,
        f"{ours} of {len(table)}, in far shorter runs (paper: {theirs})",
    )
