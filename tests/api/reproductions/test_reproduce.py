import math

import pandas as pd
import pytest

import shoplab as sl
from shoplab.reproductions.findings import Claim, Plot, Table, beside
from shoplab.reproductions.flow_shop_tabu.best_size import winning_shares
from shoplab.reproductions.flow_shop_tabu.data import class_instances
from shoplab.reproductions.lab import Lab
from shoplab.reproductions.papers import find_paper
from shoplab.reproductions.three_stage_tabu.comparison import significance_table
from shoplab.reproductions.three_stage_tabu.data import improvement, z_statistic
from shoplab.reproductions.three_stage_tabu.published import RCGA
from tests.support.commands import shoplab

SMALLEST = ("--quick", "--seeds", 1, "--instances", 1, "--workers", 1)


class ShortLab(Lab):
    """Makes its runs in this process, and cuts them short."""

    def run(self, name, instances, methods, seeds):
        facts = ("value", "runtime", "iterations", "evaluations", "details")
        return pd.DataFrame(
            {"instance": instance.name, "method": label, "seed": seed}
            | {fact: getattr(result, fact) for fact in facts}
            for instance in instances
            for label, method in methods.items()
            for seed in range(seeds)
            for result in [sl.solve(instance, method, None, seed, 1, max_iterations=3)]
        )


def findings_of(paper, folder, seeds):
    lab = ShortLab(folder=folder, quick=True, seeds=seeds, instances=1)
    return {finding.title: finding for finding in find_paper(paper).reproduce(lab)}


def titled(findings, beginning):
    return next(finding for title, finding in findings.items() if title.startswith(beginning))


def test_the_command_writes_a_report_and_resumes(tmp_path):
    done = shoplab("reproduce", "flow-shop-tabu", *SMALLEST, "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    assert "Undecided: With L = 25000 every run ends by itself" in done.stdout
    table = pd.read_csv(tmp_path / "table-1-k-and-l-on-cosm-data.csv", index_col=[0, 1, 2])
    assert table.loc[(25_000, "Z_diff", "paper"), "K=15"] == 300.9
    assert table.loc[(25_000, "Z_diff", "here")].min() == 0
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert page.count("<img") == len(list(tmp_path.glob("*.png"))) == 5
    # The tables hold run times, so they repeat only if no run is made again.
    assert (
        shoplab("reproduce", "flow-shop-tabu", *SMALLEST, "--out", tmp_path).stdout == done.stdout
    )


def test_three_stage_tabu_has_every_table_and_figure(tmp_path):
    findings = findings_of("three-stage-tabu", tmp_path, seeds=1)
    kinds = [type(finding) for finding in findings.values()]
    assert (kinds.count(Table), kinds.count(Plot), kinds.count(Claim)) == (6, 2, 16)
    values = titled(findings, "Table 4").frame.set_index(["case", "data"])
    instance = sl.instances.three_stage_flow_shop(release=True, seed=400)
    assert values.loc[(4, "release dates"), "ERT"] == sl.solve(instance, "ert").value
    assert values.loc[(4, "paper"), "TS3S"] == 4370.1
    assert {item.holds for item in findings.values() if isinstance(item, Claim)} == {None}


def test_table_6_times_the_tabu_searches_by_their_evaluations():
    costs = {"TS3S": (10, 2), "BTS": (40, 1), RCGA: (5, 8)}  # evaluations and seconds
    runs = pd.DataFrame(
        {"instance": "a", "method": method, "value": 7, "evaluations": count, "runtime": seconds}
        for method, (count, seconds) in costs.items()
    )
    runs = pd.concat([runs, runs.eval("evaluations = evaluations + 2\nruntime = runtime + 2")])
    statistics = significance_table(runs)["Data 1"].to_dict()
    expected = {"Z BTS/TS3S": 0, "Z GA/TS3S": 0, "T BTS/TS3S": 30 / 2**0.5, "T GA/TS3S": 6 / 2**0.5}
    assert statistics == pytest.approx(expected)


def test_the_verdicts_of_ants_kangaroo_follow_the_runs(tmp_path, shared_data):
    findings = findings_of("ants-kangaroo", tmp_path, seeds=2)
    assert titled(findings, "EDD gives").holds is True
    assert titled(findings, "At M=10000").holds is not True
    row = titled(findings, "Table 3").frame.set_index("instance").loc["wt40-1"]
    assert (row["EDD"], round(row["EDD %"], 2), row["M=5000, paper"]) == (1588, 73.93, 913)


def test_without_the_data_files_it_says_which_is_missing(tmp_path, monkeypatch):
    monkeypatch.setenv("SHOPLAB_DATA", str(tmp_path))
    monkeypatch.setenv("SHOPLAB_CACHE", str(tmp_path / "cache"))
    done = shoplab("reproduce", "ants-kangaroo", "--quick", "--out", tmp_path / "out")
    assert done.returncode == 2
    assert "wt100.txt" in done.stderr
    assert "SHOPLAB_DATA" in done.stderr


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["ants-kangaro"], "Did you mean ants-kangaroo?"),
        (["flow-shop-tabu", "--seeds", 0], "seeds is 0"),
        (["flow-shop-tabu", "--instances", -1], "instances is -1"),
        (["flow-shop-tabu", "--time-limit", 5], "no effect on flow-shop-tabu"),
        (["uv-structure", "--time-limit", 0], "time_limit is 0"),
        (["flow-shop-tabu", "--out", "taken"], "taken: cannot be made"),
    ],
)
def test_bad_usage_is_refused_before_any_work(tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "taken").write_text("a file")
    done = shoplab("reproduce", *words)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["taken"]


def test_sample_sizes_never_exceed_the_full_ones(tmp_path):
    labs = [
        Lab(folder=tmp_path, **how) for how in ({}, {"quick": True}, {"seeds": 7}, {"seeds": 99})
    ]
    assert [lab.seed_count(quick=2, full=50) for lab in labs] == [50, 2, 7, 50]


def test_each_class_of_instances_is_of_that_class(tmp_path):
    classes = {
        name: {sl.instances.data_measures(instance).data_class for instance in instances}
        for name, instances in class_instances(Lab(folder=tmp_path)).items()
    }
    assert classes == {"COSM": {"cooperative-homogeneous"}, "RPDF": {"repulsive-heterogeneous"}}


def test_our_rows_stand_above_the_papers():
    index = pd.Index(["b", "a"], name="case")
    ours, paper = (
        pd.DataFrame({"x": [1, 2]}, index),
        pd.DataFrame({"x": [0.5], "y": [9]}, index[1:]),
    )
    table = Table("", beside(ours, paper), decimals=1)
    assert table.header == ["case", "source", "x"]
    assert table.rows == [["b", "here", "1.0"], ["a", "here", "2.0"], ["a", "paper", "0.5"]]


def test_sizes_that_tie_share_an_instance():
    means = pd.DataFrame([[1, 2, 3], [5, 5, 6]], columns=[15, 20, 25])
    assert winning_shares(means).tolist() == [75, 25, 0]


def test_the_mean_gain_leaves_out_instances_without_tardiness():
    assert improvement(pd.Series([10, 0, 100]), pd.Series([5, 0, 90])) == pytest.approx(0.3)
    assert math.isnan(improvement(pd.Series([0]), pd.Series([0])))


def test_the_z_statistic():
    assert z_statistic(pd.Series([10, 14]), pd.Series([4, 10])) == pytest.approx(5 / 13**0.5)
    assert z_statistic(pd.Series([3, 3]), pd.Series([3, 3])) == 0
    assert z_statistic(pd.Series([2, 2]), pd.Series([3, 3])) == -math.inf
