"""Any input gives an instance, or a schedule, or an InputError that names the file."""

import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import shoplab as sl
from shoplab.instances.layouts.document import to_dict
from shoplab.instances.layouts.recognition import FORMATS
from tests.instances.layout_samples import FILES, LEKIN
from tests.instances.samples import DATA, DATED, SAMPLES, repacked, sample, sample_rows, workbook

TEXTS = [
    *((text, options) for text, options, _ in FILES.values()),
    (LEKIN, {}),
    (json.dumps(to_dict(sl.instances.generate("plant", 3, 2, families=2, frozen=0.3))), {}),
    *(((DATA / f"{name}.csv").read_text(), options) for name, options in SAMPLES.items()),
    *((json.dumps(to_dict(sample(name))), {}) for name in SAMPLES),
]
WORDS = [
    *',;\t"\n #{}[]:-.\x00\ufeff²٣',
    *("", "0", "1", "-1", "0.5", "1,250", "1e99", "1e999", "9" * 17, "9" * 400, "9" * 5000),
    *("NaN", "Infinity", "null", "true", "[]", "{}", '"x"', '"1/3"', "[[0, 1]]", "n/a", "Total"),
    *("1:30", "5 min", "2 days", "2027-03-02", "0001-01-01", "9999-12-31 24:00", "01/02/03"),
    *("2027-03-01T08:00+99", "job", "step", "machine", "duration", "due", "setup", "start", "p"),
    *("instance a", "Times", "Machines", "Reldue", "sep=\n", "```", "+++", '"\\ud800"'),
]
OPTIONS = [
    *[{}] * 20,
    *({"format": name} for name in FORMATS),
    *({"encoding": name} for name in ("utf-16", "hex", "idna", "unicode_escape")),
    *({"permutation": True}, {"decimal": ","}, {"day_first": True}, DATED, {"select": 1}),
    *({"columns": {"duration": "due"}}, {"columns": {"machines": "due"}}, {"ignore": "job"}),
]
randoms = st.randoms(use_true_random=True)
many = settings(max_examples=30)


def damaged(text, rng):
    pieces = re.findall(r'"\w*"|[\w.-]+|.', text, re.DOTALL)
    for _ in range(rng.choice([1, 1, 2, 5])):
        start = rng.randrange(len(pieces) + 1)
        end = start + rng.choice([0, 1, 1, 1, 1, 2, 9, len(pieces)])
        pieces[start:end] = rng.choice([[rng.choice(WORDS)]] * 4 + [[], pieces[start:end] * 2])
    return "".join(pieces)


def is_read_or_refused(read, kind):
    try:
        return isinstance(read(), kind)
    except sl.InputError as error:
        return "input: " in str(error)


@many
@given(randoms)
def test_damaged_text(read, rng):
    for text, options in TEXTS:
        data, chosen = damaged(text, rng), options | rng.choice(OPTIONS)
        assert is_read_or_refused(lambda d=data, c=chosen: read(d, **c), sl.Instance)


@given(st.binary() | st.text(), st.sampled_from(OPTIONS))
def test_any_bytes(read, data, options):
    assert is_read_or_refused(lambda: read(data, **options), sl.Instance)


@many
@given(randoms)
def test_damaged_workbooks(read, rng):
    rows = sample_rows(rng.choice(list(SAMPLES)))
    row = rng.choice(rows)
    row[rng.randrange(len(row))] = rng.choice([True, 1e308, -0.0, None, "=A1", *WORDS[-30:]])
    cut = bytearray(whole := workbook(Plan=rows))
    cut[rng.randrange(len(cut))] = rng.randrange(256)
    for data in (whole, bytes(cut), repacked(lambda xml: damaged(xml.decode(), rng))):
        assert is_read_or_refused(lambda data=data: read(data, **DATED), sl.Instance)


@pytest.mark.parametrize("name", SAMPLES)
@pytest.mark.parametrize("extension", ["csv", "json"])
def test_damaged_plans(stored, tmp_path, name, extension):
    instance, path = sample(name), tmp_path / f"plan.{extension}"
    sl.reports.save(sl.solve(instance, "edd"), path)

    @many
    @given(randoms)
    def judge(rng):
        plan = stored(damaged(path.read_text(), rng))
        assert is_read_or_refused(
            lambda: sl.check(sl.instances.read_schedule(plan, instance)), sl.validation.Report
        )

    judge()
