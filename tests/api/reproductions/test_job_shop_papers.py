"""The two genetic papers' experiments, cut down to seconds."""

from itertools import product

import pandas as pd
import pytest

import shoplab as sl
from shoplab.reproductions import diversity_ga, uv_structure
from shoplab.reproductions.diversity_ga import design
from shoplab.reproductions.findings import Claim, Plot, Table
from shoplab.reproductions.lab import Lab
from shoplab.reproductions.papers import find_paper
from shoplab.reproductions.report import PAGE, write_report
from shoplab.reproductions.uv_structure import functions, job_shops, tough_problems
from shoplab.reproductions.uv_structure.published import HARDER, TABLE_3


def of_kind(findings, kind):
    return {finding.title: finding for finding in findings if isinstance(finding, kind)}


class ShortLab(Lab):
    """Runs in this process, and for a few generations only."""

    def run(self, name, instances, methods, seeds, **limits):
        return pd.DataFrame(
            vars(sl.solve(instance, method, None, seed, 1, max_iterations=10))
            | {"instance": instance.name, "method": label, "found_at": 0.0}
            for instance, (label, method), seed in product(instances, methods.items(), range(seeds))
        )


def test_the_diversity_paper(tmp_path, monkeypatch, shared_data):
    monkeypatch.setattr(design, "_MEASURED", (0, 10))
    findings = list(diversity_ga.reproduce(ShortLab(folder=tmp_path, quick=True, seeds=1)))
    for reading, suffix in (("child", ""), ("column", " (per column)")):
        means = of_kind(findings, Table)[f"At G = 201, N = 40, M = 5{suffix}"].frame
        method = sl.methods.Dos2(mutation_of=reading)
        result = sl.solve(sl.load("ft10"), method, None, max_iterations=10)
        record = dict(result.details["diversity"])
        late = means.set_index("algorithm").loc["method B", "Div in generations 970 to 990"]
        assert late == pytest.approx((record[0] + record[10]) / 2)
    assert (len(of_kind(findings, Plot)), len(of_kind(findings, Claim))) == (10, 26)
    assert next(iter(of_kind(findings, Claim).values())).holds is None  # from one run


def test_the_uv_structure_paper(tmp_path, monkeypatch, shared_data):
    monkeypatch.setattr(functions, "PUBLISHED", functions.PUBLISHED.iloc[:1])
    small = {
        "_OPTIMA": 2,
        "_OPTIMUM_RUNS": 1,
        "_SAMPLES": 3000,
        "_FAR_LOCAL_RUNS": 5,
        "_SHORT_RUNS": 4,
        "_FIGURE_5": sl.methods.Ccm(population=4),
    }
    for name, value in small.items():
        monkeypatch.setattr(job_shops, name, value)
    monkeypatch.setattr(job_shops, "TABLE_2", job_shops.TABLE_2.query("d == 30"))
    lab = ShortLab(folder=tmp_path, quick=True, seeds=1, instances=1, workers=1)
    findings = list(uv_structure.reproduce(lab))
    write_report(find_paper("uv-structure"), findings, tmp_path, quick=True)
    page = (tmp_path / PAGE).read_text(encoding="utf-8")
    for title in ("Table 1", "Table 2", "Table 3", "Figure 3", "Figure 4", "Figure 5"):
        assert title in page
    figures = of_kind(findings, Table)["Section 4: the optimum and a far-local"].frame
    here, paper = figures.set_index("figure").loc["mean I2 to the optimum", ["here", "paper"]]
    assert (here, paper) == (pytest.approx(145, rel=0.1), 145)


def test_the_valleys_optima_are_the_same_on_any_number_of_workers(monkeypatch, shared_data):
    monkeypatch.setattr(job_shops, "_OPTIMUM_ITERATIONS", 300_000)
    one, two = (job_shops.repeatable_optima(sl.load("abz5"), {"workers": n}) for n in (1, 2))
    assert (one.value, one.proven) == (1234, True)
    assert one.genomes.tolist() == two.genomes.tolist()


def test_the_papers_own_figures_bear_out_its_claims_and_their_reverse_does_not():
    hits = functions.PUBLISHED.sum()
    assert [claim.holds for claim in functions.claims(hits, 180)] == [True, True, True]
    assert [claim.holds for claim in functions.claims(180 - hits, 180)] == [False, False, False]
    same = TABLE_3.assign(ISM=TABLE_3["ISM, paper"], CCM=TABLE_3["CCM, paper"])
    reverse = TABLE_3.assign(ISM=TABLE_3["CCM, paper"], CCM=TABLE_3["ISM, paper"])

    def verdicts(table, loss, can_refute):
        harder = HARDER.assign(ISM=HARDER["ISM, paper"] + loss)
        return {
            claim.holds for claim in tough_problems.claims(table, harder, can_refute=can_refute)
        }

    assert verdicts(same, 0, can_refute=False) == {True}
    assert verdicts(reverse, 9, can_refute=True) == {False}
    assert verdicts(reverse, 9, can_refute=False) == {None}


def test_undx_has_the_published_bias():
    table, claim = functions.offspring_bias()
    assert list(table.frame["here"]) == pytest.approx([20, 12, 8], abs=2)
    assert claim.holds
