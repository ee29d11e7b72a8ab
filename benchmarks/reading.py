"""How long large files take to read, and oversized ones to refuse."""

import argparse
import csv
import random
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path

import shoplab as sl
from shoplab.instances.limits import MAX_FILE_BYTES

TARGET_ROWS, TARGET_SECONDS = 100_000, 3
STEPS, MACHINES = 10, 50
START = datetime(2027, 3, 1, 8)

Case = tuple[str, Callable[[], object], bool]  # what, how, and whether the target applies


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--rows", type=int, default=TARGET_ROWS, help="the default takes about 30 s"
    )
    rows = max(parser.parse_args().rows // STEPS, 1) * STEPS
    print(f"| Reading {rows:,} operations | Seconds | Target |\n|---|---:|---|")
    with tempfile.TemporaryDirectory() as folder:
        for what, read, has_target in _cases(Path(folder), rows):
            began = time.perf_counter()
            read()
            seconds, target = time.perf_counter() - began, ""
            if has_target and rows == TARGET_ROWS:
                target = (
                    f"under {TARGET_SECONDS}: {'met' if seconds < TARGET_SECONDS else 'MISSED'}"
                )
            print(f"| {what} | {seconds:.2f} | {target} |", flush=True)


def _cases(folder: Path, rows: int) -> Iterator[Case]:
    plain, dated = folder / "plain.csv", folder / "dated.csv"
    _write_orders(plain, rows, STEPS, dated=False)
    yield "CSV, one row per operation", partial(sl.load, plain), True
    read_dated = partial(sl.load, dated, start_time=START, unit="hours", day_first=True)
    for steps, what in ((STEPS, "dates and decimal commas"), (1, "the same, one job per row")):
        _write_orders(dated, rows, steps, dated=True)
        yield f"CSV, {what}", read_dated, True

    instance = sl.load(plain)
    for layout in ("standard", "json", "xlsx"):
        sl.instances.save(instance, folder / layout, format=layout, lossy=True)
        yield f"The {layout} layout", partial(sl.load, folder / layout), False
    plan = folder / "plan.csv"
    sl.Schedule.from_order(instance, range(instance.n_jobs)).to_frame().to_csv(plan, index=False)
    yield "A plan as CSV", partial(sl.instances.read_schedule, plan, instance), False

    plain.write_text("job,duration\n" + "A,1\n" * (MAX_FILE_BYTES // 5))
    yield "Refusing a CSV of 40 million rows", partial(_refuse, plain), False


def _write_orders(path: Path, rows: int, steps: int, *, dated: bool) -> None:
    rng, table = random.Random(0), []
    for job in range(rows // steps):
        due, weight = rng.randrange(10 * rows), rng.randint(1, 9)
        date = f"{START + timedelta(minutes=due):%d.%m.%Y %H:%M}" if dated else due
        for step in range(steps):
            duration = (
                f"{rng.randrange(20)},{rng.randrange(100):02}" if dated else rng.randint(1, 99)
            )
            machine = f"Cell {rng.randrange(MACHINES)}"
            table.append([f"WO-{job:06}", 10 * step + 10, machine, duration, date, weight])
    rng.shuffle(table)
    header = ["Order No.", "Operation", "Work Center", "Processing Time", "Due Date", "Weight"]
    with path.open("w", newline="") as file:
        csv.writer(file, delimiter=";" if dated else ",").writerows([header, *table])


def _refuse(path: Path) -> None:
    with suppress(sl.InputError):
        raise AssertionError(f"{sl.load(path)!r} should have been refused")


if __name__ == "__main__":
    main()
