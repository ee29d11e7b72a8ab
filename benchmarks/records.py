"""The best schedules found that beat a published value, as job or machine orders.

There is one file per family, with one line per instance.
"""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import shoplab as sl
from shoplab.experiments import Campaign
from shoplab.experiments.reporting.grid import Grid, figure
from shoplab.models.support.files import write_atomically

FORMAT = 1


class Record(NamedTuple):
    name: str
    value: int
    orders: dict[str, Any]  # the keywords of `Schedule.from_order` or `from_sequences`

    def schedule(self, instance: sl.Instance) -> sl.Schedule:
        build = sl.Schedule.from_order if "job_order" in self.orders else sl.Schedule.from_sequences
        return build(instance, **self.orders)


def keep_records(campaign: Campaign, folder: Path) -> None:
    frame = campaign.to_frame()
    leaders = frame[frame["beats_published"]].sort_values("value").drop_duplicates("instance")
    for row in leaders.itertuples():
        if benchmark := sl.instances.published(row.instance):
            result = campaign.results[row.instance, row.method, row.seed]
            record = Record(row.instance, int(result.value), orders_of(result.schedule))
            keep(record, folder / f"{benchmark.family}.jsonl")


def orders_of(schedule: sl.Schedule) -> dict[str, Any]:
    sequences = schedule.sequences
    if len(set(sequences)) == 1 and schedule.instance.shop != "job_shop":
        return {"job_order": sequences[0]}
    chosen = {"machines": schedule.machines} if schedule.machine_positions else {}
    return {"jobs_on_each_machine": sequences} | chosen


def keep(record: Record, file: Path) -> None:
    """Unless the file has one as good."""
    records = {item.name: item for item in _read(file)} if file.exists() else {}
    if record.name not in records or record.value < records[record.name].value:
        records[record.name] = record
        rows = ({"format": FORMAT} | records[name]._asdict() for name in sorted(records))
        file.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(
            file, "".join(json.dumps(row, separators=(",", ":")) + "\n" for row in rows)
        )


def stored(folder: Path) -> Iterator[Record]:
    for file in sorted(folder.glob("*.jsonl")):
        yield from _read(file)


def records_grid(folder: Path) -> Grid:
    rows = [
        [record.name, figure(benchmark.best_known), record.value]
        for record in stored(folder)
        if (benchmark := sl.instances.published(record.name))
    ]
    return Grid("Below the published best", ["instance", "published", "found"], rows)


def _read(file: Path) -> Iterator[Record]:
    for row in map(json.loads, file.read_text().splitlines()):
        if row.pop("format") != FORMAT:
            raise sl.UnsupportedError(f"{file}: this shoplab reads records of format {FORMAT}")
        yield Record(**row)
