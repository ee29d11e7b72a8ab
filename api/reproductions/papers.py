"""The table of papers."""

from collections.abc import Iterator
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from shoplab.models.errors import InputError
from shoplab.models.support.wording import did_you_mean

if TYPE_CHECKING:
    from shoplab.reproductions.findings import Finding
    from shoplab.reproductions.lab import Lab


class Paper(NamedTuple):
    name: str  # with underscores for hyphens, also its module
    authors: str
    title: str
    has_timed_runs: bool = False

    def reproduce(self, lab: "Lab") -> "Iterator[Finding]":
        module = import_module(f"shoplab.reproductions.{self.name.replace('-', '_')}")
        return module.reproduce(lab)


PAPERS = (
    Paper(
        "flow-shop-tabu",
        "Tian, Sannomiya and Xu",
        "A Tabu Search with a New Neighborhood Search Technique Applied to Flow Shop Scheduling "
        "Problems",
    ),
    Paper(
        "three-stage-tabu",
        "Xu, Tian and Sannomiya",
        "Three-Stage Tabu Search for Solving Large-Scale Flow Shop Scheduling Problems",
    ),
    Paper(
        "diversity-ga",
        "Brizuela and Sannomiya",
        "A Diversity Study in Genetic Algorithms for Job Shop Scheduling Problems",
    ),
    Paper(
        "uv-structure",
        "Ikeda and Kobayashi",
        "GA Based on the UV-Structure Hypothesis and Its Application to JSP",
        has_timed_runs=True,
    ),
    Paper(
        "ants-kangaroo",
        "Serbencu, Minzu, Cernega and Serbencu",
        "A Hybrid Metaheuristic for Solving Single Machine Scheduling Problem",
    ),
)


def find_paper(name: str) -> Paper:
    papers = {paper.name: paper for paper in PAPERS}
    if paper := papers.get(name.lower().removesuffix(".txt").replace("_", "-")):
        return paper
    raise InputError(
        f"there is no paper {name!r}.{did_you_mean(name, papers)} The papers: {', '.join(papers)}"
    )
