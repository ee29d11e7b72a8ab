import pytest

import shoplab as sl
from tests.instances.layout_samples import COLLECTION, FILES, JSPLIB, PAIRS, STANDARD, TAILLARD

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
        (JSPLIB.replace('"operation": 1', '"operation": 0'), {}, "alternative machines"),
        (JSPLIB.replace("2.5", '2, "setup": 1'), {}, "'setup' is not supported"),
        (JSPLIB.replace("2.5", '2, "duration": 1'), {}, "stands twice"),
        (JSPLIB.replace('"jobs": 1', '"jobs": 2'), {}, "has 1 jobs"),
        ("[" * 100_000, {}, "nested too deeply"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_wrong_file_is_refused_with_its_place_and_cause(read, text, options, cause):
    with pytest.raises(sl.InputError, match=f"input: .*{cause}"):
        read(text, **options)
