from collections import Counter

import pytest

import shoplab as sl
from shoplab.instances import benchmarks, published
from shoplab.instances.catalogue.downloads import download_of, is_offline
from shoplab.instances.catalogue.entries import is_known
from shoplab.instances.catalogue.patterns import SETS, expand


def test_the_catalogue_has_all_families():
    problems = Counter((item.shop, item.objective, *item.rules) for item in benchmarks())
    assert problems == {
        ("job_shop", "makespan"): 262 + 66,
        ("job_shop", "makespan", "alternatives"): 402 - 66,
        ("job_shop", "makespan", "alternatives", "setups"): 20,
        ("job_shop", "tardiness"): 120,
        ("flow_shop", "makespan"): 120,
        ("flow_shop", "makespan", "setups"): 440,
        ("flow_shop", "flow-time"): 120,
        ("flow_shop", "tardiness"): 540,
        ("single_machine", "tardiness"): 375,
        ("single_machine", "tardiness", "setups"): 120,
    }
    assert all((item.lower_bound or 0) <= item.best_known for item in benchmarks())


def test_taillard_instances_need_no_file(monkeypatch):
    monkeypatch.delenv("SHOPLAB_DATA", raising=False)
    assert sl.load("ta01").routes[0][:3] == ((6, 94), (12, 66), (4, 10))
    assert sl.load("TA001").routes[0] == ((0, 54), (1, 79), (2, 16), (3, 66), (4, 58))


@pytest.mark.parametrize(("file", "names"), [("tai15_15", "ta{:02}"), ("tai20_5", "ta{:03}")])
def test_seeds_give_the_instances_of_taillards_files(shared_data, file, names):
    for position in range(1, 11):
        from_file = sl.load(shared_data / "formats" / f"{file}.txt", select=position)
        assert from_file == sl.load(names.format(position))


def test_benchmarks_have_their_stated_size_and_problem(shared_data):
    for item in [item for item in benchmarks() if is_offline(item)][::17]:
        instance = sl.load(item.name)
        assert (instance.n_jobs, instance.n_machines) == (item.n_jobs, item.n_machines)
        assert (instance.shop, instance.objective) == (item.shop, item.objective)
        assert len(instance.rules) == len(item.rules)


def test_addresses_and_checksums_are_the_pinned_ones(shared_data):
    files = (shared_data / "catalogue").glob("downloads*.csv")
    pinned = [line for file in files for line in file.read_text().splitlines()[1:]]
    assert {",".join(download_of(item)) for item in benchmarks() if not item.seeds} == set(pinned)


def test_a_job_shop_under_due_dates():
    instance, plain = sl.load("ta01-due"), sl.load("ta01")
    assert instance.routes == plain.routes
    assert instance.due[0] == 1146  # 1.3 x 882
    assert instance.weights == (4,) * 3 + (2,) * 9 + (1,) * 3
    assert published("ta01-due") is published(instance) is None


def test_due_dates_of_the_la_sets(shared_data):
    assert sl.load("la01-f1.5").due[0] == 387  # 1.5 x 258
    assert published(sl.load("la16-due")) == published("la16-f1.3")
    assert published("la16-f1.3").best_known == 1169
    assert not is_known("mk01-due")


def test_setups_of_the_flexible_shops(shared_data):
    instance = sl.load("la01_edata-sdst")
    assert instance.options == sl.load("la01_edata").options
    assert len(instance.setups) == 5
    for setups in instance.setups.values():
        assert (setups[0, 1], setups[1, 0], setups[2, 9]) == (10, 40, 20)
        assert not {(0, 5), (None, 0)} & setups.keys()


@pytest.mark.parametrize("name", ["la02_edata-sdst", "la01-f1.6", "fattahi9"])
def test_a_published_optimum_is_that_of_the_instance_as_built(shared_data, name):
    result = sl.solve(sl.load(name), "cpsat", workers=1, time_limit=None)
    assert result.value == result.lower_bound == published(name).lower_bound


def test_taillards_flow_shops_have_values_for_two_objectives():
    assert published(sl.load("ta120")).best_known == 26457
    by_objective = sl.load("ta001", objective="flow-time")
    assert by_objective == sl.load("ta001-flow-time")
    assert published(by_objective).best_known == 14033


@pytest.mark.parametrize(
    ("pattern", "count"),
    [("la*", 40), ("wt*", 375), ("ta*", 200), ("la*-due", 40), ("*_vdata", 66), ("la*-f1.3", 40)],
)
def test_a_glob_reaches_variants_only_when_it_asks_for_them(pattern, count):
    assert len(expand(pattern)) == count


def test_published_values_belong_to_the_very_problem(tmp_path, monkeypatch):
    assert published("ta01") == published(sl.load("ta01"))
    assert (published("ta01").best_known, published("ta01").optimal) == (1231, True)
    assert published(sl.load("ta01").with_objective("tardiness")) is None
    monkeypatch.chdir(tmp_path)
    (tmp_path / "ta01").write_text("1 1\n0 5\n")
    assert sl.load("ta01").n_jobs == 1
    assert published("ta01") is published(sl.load("ta01")) is None


def test_a_folder_does_not_hide_a_benchmark(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "ta01").mkdir()
    assert sl.load("ta01").n_jobs == 15


@pytest.mark.parametrize(("typed", "meant"), [("ft6", "ft06"), ("valada001", "vallada001")])
def test_an_unknown_name_suggests_near_ones(typed, meant):
    with pytest.raises(sl.InputError, match=f"no such file or benchmark. Did you mean {meant}"):
        sl.load(typed)


def test_patterns_expand_in_order_and_once(stored, tmp_path):
    files = [str(stored("1 1\n0 5\n", name)) for name in ("a.txt", "b.txt")]
    assert expand(["ft10", "ft*", tmp_path / "*.txt"]) == ["ft10", "ft06", "ft20", *files]
    assert expand("job-shop-tardiness-quick") == [f"ta{tens}1-due" for tens in range(5)]
    assert all(map(published, expand(SETS.keys() - {"job-shop-tardiness-quick"})))
    with pytest.raises(sl.InputError, match="Did you mean job-shop-quick"):
        expand(["jobshop-quick"])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"objective": "tardiness"}, "has no due dates"),
        ({"objective": "speed"}, "expected makespan, tardiness"),
        ({"select": 2}, "--select does not apply"),
        ({"permutation": True}, "a flow shop needs one route"),
        ({"start_time": "2027-03-01"}, "needs --unit"),
    ],
)
def test_options_that_do_not_fit_are_refused(options, cause):
    with pytest.raises(sl.InputError, match=cause):
        sl.load("ta01", **options)
