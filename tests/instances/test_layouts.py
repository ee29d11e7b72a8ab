from contextlib import suppress
from itertools import product

import pytest

import shoplab as sl
from shoplab.instances.layouts.numeric import NUMERIC_LAYOUTS
from tests.instances.layout_samples import (
    COLLECTION,
    FILES,
    FLEXIBLE,
    FLOW_SETUPS,
    JSPLIB,
    ONE_SETUPS,
    PAIRS,
    STANDARD,
    TAILLARD,
    VALLADA,
)
from tests.support.folders import FIXTURES

HABITS = {
    "as it is": str.encode,
    "Windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "old Mac": lambda text: text.replace("\n", "\r").encode(),
    "UTF-16": lambda text: text.encode("utf-16"),
    "unmarked UTF-16": lambda text: text.encode("utf-16-be"),
    "spaced": lambda text: text.replace("\n", " \t\n\n ").encode(),
    "titled": lambda text: (text if text[0] == "{" else f"Für März\n{text}").encode("cp1252"),
}


@pytest.mark.parametrize("layout", FILES)
def test_a_layout_is_recognised_however_it_was_saved(read, layout):
    text, options, expected = FILES[layout]
    for habit, saved in HABITS.items():
        assert read(saved(text), **options) == expected, habit


@pytest.mark.parametrize(
    ("file", "name"), [("jobshop1.txt#swv06", "swv06"), ("la01.json", "la01"), ("orb07", "orb07")]
)
def test_other_peoples_files_agree(shared_data, file, name):
    assert sl.load(f"{shared_data}/formats/{file}") == sl.load(name)


def test_large_ragged_files_are_read_whole(shared_data):
    instance = sl.load(shared_data / "large" / "dct-short-100-10000-1.txt")
    assert (instance.n_jobs, instance.n_operations) == (2162, 10_000)


@pytest.mark.parametrize(
    "name", ["mk01.txt", "kacem1.txt", "sdst10_ta011.txt", "wt_sds_1.instance"]
)
def test_published_files_are_recognised(shared_data, name):
    assert sl.load(shared_data / "files" / name) == sl.load(name.partition(".")[0])


@pytest.mark.filterwarnings("ignore::shoplab.InputWarning")
@pytest.mark.parametrize(
    ("file", "optimum"),
    [("vallada-weights.txt", 23), ("job-shop-lib.json", 13), ("lekin.job", 8), ("flexible.fjs", 9)],
)
def test_users_files_have_their_stated_optima(file, optimum):
    result = sl.solve(sl.load(FIXTURES / "cases" / file), "cpsat", workers=1)
    assert (result.value, result.status) == (optimum, "optimal")


def test_an_unknown_layout_is_not_blamed_for_the_faults_of_another():
    with pytest.raises(sl.InputError, match=r"unknown-layout\.txt: the layout is not recognised"):
        sl.load(FIXTURES / "cases" / "unknown-layout.txt")


def test_no_layout_is_ever_read_as_another(read):
    """Shops this small, with numbers this low, are the ones that fit several layouts."""
    kinds = [(kind, {}) for kind in ("job-shop", "flexible-job-shop", "parallel-machines")] + [
        ("flow-shop", {}),
        ("flow-shop", {"setups": True}),
        ("flow-shop", {"objective": "tardiness", "weighted": False}),
    ]
    recognised = 0
    for (kind, options), jobs, machines in product(kinds, (1, 2, 3), (1, 2, 4)):
        instance = sl.instances.generate(kind, jobs, machines, max_duration=2, **options)
        for name, layout in NUMERIC_LAYOUTS.items():
            with suppress(sl.InputError):
                text = layout.write(instance)
                if name != "flow-shop":  # which is the standard layout, but for what is meant
                    assert read(text) == read(text, format=name), (name, text)
                    recognised += 1
    assert recognised > 200


def test_the_extension_fjs_settles_an_ambiguous_file(stored):
    instance = sl.load(stored("2 2\n1 1 2 3\n1 1 1 5\n", "tiny.fjs"))
    assert instance.routes == (((1, 3),), ((0, 5),))


def test_setups_below_a_flexible_shop_go_by_operation(read):
    text = "2 2\n1 2 1 4 2 6\n1 1 1 5\n9 1\n2 0\n0 3\n0 0\n"
    with pytest.warns(sl.InputWarning, match="diagonals are left out"):
        instance = read(text)
    assert instance.families == (0, 1)
    assert (instance.setups[1][0, 1], instance.setups[1][1, 0]) == (1, 2)


def test_minus_one_is_no_due_date_unless_others_are_negative(read):
    assert read(VALLADA.replace("-1 7", "-1 -1")).due == (-1, -8, 9)
    with pytest.warns(sl.InputWarning, match="-1 is read as none"):
        assert read(VALLADA.replace("-8", "-1")).due == (7, None, 9)


def test_machines_keep_the_numbers_of_the_file(read):
    assert read(FILES["from 1"][0]).machine_names == (1, 2)


def test_one_route_is_a_job_shop_until_the_user_says_otherwise(read):
    instance = read(PAIRS)
    assert instance.shop == "job_shop"
    assert "--permutation" in instance.notes[-1]


def test_a_part_of_a_weighted_tardiness_file_needs_its_size(read):
    text = "3 2 1 5 2 4\n7 7 1 1 0 0\n"
    with pytest.raises(sl.InputError, match="--jobs"):
        read(text, format="weighted-tardiness")
    instance = read(text, format="weighted-tardiness", jobs=2, select=1)
    assert (instance.name, instance.due) == ("input-1", (2, 4))


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("", {}, "is empty"),
        ("Dear reader", {}, "layout is not recognised"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x01", {}, "is not text"),
        (b"\xd0\xcf\x11\xe0", {}, "save it as plain .xlsx"),
        (STANDARD, {"format": "standart"}, "Did you mean standard"),
        (STANDARD.replace("1 4", "1 x"), {}, "line 3: 'x' is not a number"),
        (STANDARD.replace("1 4", "1 -4"), {}, "line 3: a duration is -4"),
        (STANDARD.replace("1 4", "1 1,250"), {}, "line 3: '1,250' is ambiguous"),
        (STANDARD.replace("1 4", "7 4"), {}, "line 3: there is no machine 7"),
        (STANDARD[:-3], {}, "line 4: expected pairs"),
        (STANDARD[:-8], {}, "expected 3 jobs, one row each, but found 2"),
        (STANDARD + "0 1 1 1\n", {}, "line 5: more rows follow"),
        ("6 2\n" + "0 1 1 1\n" * 5 + "0 1", {}, "line 7: the file seems cut off"),
        ("0 2\n", {}, "each 1 or more"),
        ("2000000 2\n0 1\n", {}, "more than 1,000,000 operations"),
        (COLLECTION, {}, "holds 2 instances; choose one with --select: one, two"),
        (COLLECTION, {"select": "twoo"}, "Did you mean two"),
        (TAILLARD * 3, {"select": 4}, "the choices are 1 to 3"),
        (JSPLIB[:-1], {}, "line 2, column .*not JSON"),
        (JSPLIB.replace('1, "machine": 0', '0, "machine": 1'), {}, "lists machine 1 twice"),
        (FLEXIBLE.replace("2 6", "2 -6"), {}, "flexible layout.*line 2: a duration is -6"),
        (FLEXIBLE.replace("2 6", "7 6"), {}, "line 2: there is no machine 7"),
        (FLEXIBLE[:-3], {}, "line 3: the row ends within the 2 machines of step 2"),
        (FLEXIBLE + "5 5\n", {}, "line 4: more rows follow"),
        (FLOW_SETUPS[:-6], {}, "flow-shop-setups layout.*expected 9 .* but found 8"),
        (ONE_SETUPS.replace("1 0 4\n", ""), {}, "3 of 4 pairs; is the file cut off"),
        (ONE_SETUPS.replace("1 0 4", "2 0 4"), {}, "line 19: there is no job 2"),
        (ONE_SETUPS.replace("Setup T", "Releases:\n1\n2\nSetup T"), {}, "'Releases:' belongs to"),
        (VALLADA.replace("-1 7", "4 7"), {}, "line 6: the first of a job's four fields is 4"),
        ("2 2\n1 1 2 3\n1 1 1 5\n", {}, "give --format standard or --format flexible"),
        ("3 4\n3 2 1 4\n1 5 2 2\n4 1 3 3\n", {}, "standard or --format flow-shop-matrix"),
        ("3 2\n30 40 50\n20 10 60\n", {}, "flow shop's durations, give --format taillard-flow"),
        ("2 2 20\n0 51 3.2 2 1 14 2 12\n26 69 2.8 2 1 16 2 7\n", {}, "not recognised"),
        ("3\n2\n1958\n0\n79\n46 61\n1\n22\n52 87\n2\n93\n79 51\n", {}, "not recognised"),
        ("2 2\n0 1\n1 0\n4 3\n5 2\n1 2\n2 1\n", {}, "not recognised"),
        ("4 4\n" + "0 1 2 3\n" * 4 + "9 8 7 6\n" * 8, {}, "not recognised"),
        ("4 1\n" + "0 5\n" * 4 + "Setups\n" + "0 1 0 3\n" * 4, {}, "more rows follow the 4 jobs"),
        (JSPLIB.replace("2.5", '2, "setup": 1'), {}, "'setup' is not supported"),
        (JSPLIB.replace("2.5", '2, "duration": 1'), {}, "appears twice"),
        (JSPLIB.replace('"jobs": 1', '"jobs": 2'), {}, "has 1 jobs"),
        ("// week 9\n" + JSPLIB, {}, "line 1, column 1: this is not JSON"),
        ("3 2\n7 8 9\n30 20\n40 10\n50 60\n", {}, "not recognised"),
        ("[" * 100_000, {}, "nested too deeply"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_wrong_file_is_refused_with_its_place_and_cause(read, text, options, cause):
    with pytest.raises(sl.InputError, match=f"input: .*{cause}"):
        read(text, **options)
