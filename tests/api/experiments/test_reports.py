import math
import shlex

import pandas as pd
import pytest

import shoplab as sl
from shoplab.experiments import Campaign, bench
from shoplab.experiments.reporting import references
from shoplab.experiments.reporting.charts import convergence_curves, profile_ratios
from shoplab.experiments.reporting.grid import figure
from shoplab.experiments.runs.algorithm import Algorithm
from shoplab.experiments.runs.outcome import Outcome
from shoplab.experiments.runs.progress import Status
from shoplab.experiments.runs.trial import Trial
from shoplab.models.running.budget import Budget
from tests.api.experiments.entrants import flow_shops
from tests.support.awkward_names import NAMES
from tests.support.commands import shoplab


def made_up(label, method, seed, *trace, instance=None):
    """A run that went through these (seconds, value); without any, a failed one."""
    algorithm = Algorithm(method, "spt", {})
    trial = Trial(label, instance or flow_shops(1)[0], algorithm, seed, Budget(), 1)
    if not trace:
        return trial, Outcome.of_failure(NAMES[4], 1)
    points = [[time, value, 0 if label == "on time" else 50] for time, value in trace]
    _, value, bound = points[-1]
    return trial, Outcome(
        status="feasible", runtime=8, value=value, lower_bound=bound, trace=points
    )


RUNS = (
    made_up("shop", "fast", 0, (1, 200), (2, 100)),
    made_up("shop", "fast", 1, (1, 150), (4, 110)),
    made_up("shop", "slow", 0, (6, 100)),
    made_up("shop", "slow", 1),
    made_up("on time", "fast", 0, (1, 0)),
    made_up("on time", "slow", 0, (1, 60)),
)


def test_the_summary_by_hand():
    summary = Campaign(RUNS, None, 0).summary()
    assert summary["mean_gap_to_best"].tolist() == pytest.approx([0.05, 0])
    assert summary["mean_gap_to_bound"]["fast"] == pytest.approx((50 / 100 + 60 / 110 + 0) / 3)
    assert summary["hits"].tolist() == [2, 1]
    assert summary["failed"].tolist() == [0, 1]
    assert summary["median_time_to_target"].tolist() == [1.5, 6]


def test_curves_by_hand():
    times, gaps = convergence_curves(RUNS)["fast"]
    assert (times[0], times[-1]) == (1, 8)
    assert [gaps[times >= time][0] for time in (1, 2, 4)] == pytest.approx([0.75, 0.25, 0.05])
    ratios = profile_ratios(Campaign(RUNS, None, 0).to_frame(), "value")
    assert ratios["fast"].tolist() == [1, 1, 1.1]
    assert ratios["slow"].tolist() == [1, math.inf, math.inf]


def test_only_the_benchmark_itself_has_its_published_value():
    impostor = sl.Instance.flow_shop([[1, 2]], name="ta01")
    runs = [made_up("real", "a", 0, (1, 1300), instance=sl.load("ta01"))]
    runs += [made_up("impostor", "a", 0, (1, 70), instance=impostor)]
    frame = Campaign(runs, None, 0).to_frame()
    assert frame["best_known"].tolist() == [1231, 70]
    assert not frame["beats_published"].any()


def test_a_value_below_the_published_one_is_flagged_and_kept(tmp_path, monkeypatch):
    key = ("ta01", sl.load("ta01").fingerprint)
    monkeypatch.setitem(references._looked_up, key, references.Published(best=1470))
    monkeypatch.chdir(tmp_path)
    campaign = bench("ta01", ["spt", "mwkr"], seeds=1, out=".", workers=1)
    assert campaign.to_frame()["beats_published"].tolist() == [True, False]
    ((_, value, *_, command),) = campaign.report.grids[0].rows
    done = shoplab(*shlex.split(command)[1:])
    assert done.returncode == 0
    assert str(value) in done.stdout


def test_names_stay_text_in_the_page_the_markdown_and_the_table(page, tmp_path):
    runs = [made_up(name, method, 0, (1, 70), (2, 60)) for name in NAMES for method in NAMES[:5]]
    campaign = Campaign([*runs, made_up("shop", NAMES[0], 0)], None, 0)
    for name in ("report.html", "results.csv"):
        campaign.save(tmp_path / name)
    page.goto((tmp_path / "report.html").as_uri())
    assert set(NAMES) <= set(page.locator("td").all_inner_texts())
    assert page.evaluate("[...document.images].filter(image => image.naturalWidth).length") == 3
    assert page.title().startswith("Campaign of")
    assert r"| \<b\>bold\</b\> |" in campaign.to_markdown()
    assert pd.read_csv(tmp_path / "results.csv")["instance"][0] == "'=SUM(A1)"


@pytest.mark.parametrize("runs", [RUNS[3:4], RUNS[4:5], RUNS[3:], RUNS[:1]])
def test_a_report_on_next_to_nothing(runs, tmp_path):
    campaign = Campaign(runs, None, 0)
    campaign.save(tmp_path / "report.html")
    assert runs[0][0].label in (tmp_path / "report.html").read_text()


def test_figures_and_progress_in_words():
    assert [figure(1200, 0), figure(0, 0), figure(15.50), figure(2**53)] == [
        "1200",
        "0",
        "15.5",
        str(2**53),
    ]
    assert str(Status(3, 10, 1, 3661.2)) == "3/10 runs, 1 failed, 1:01:02 remaining"
