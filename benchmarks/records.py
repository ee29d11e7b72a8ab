"""The best schedules found that beat a published value: one file an instance."""

from collections.abc import Iterator
from pathlib import Path

import shoplab as sl
from shoplab.experiments import Campaign
from shoplab.experiments.reporting.grid import Grid, figure
from shoplab.models.support.files import write_atomically


def keep_records(campaign: Campaign, folder: Path) -> None:
    frame = campaign.to_frame()
    leaders = frame[frame["beats_published"]].sort_values("value").drop_duplicates("instance")
    for row in leaders.itertuples():
        result = campaign.results[row.instance, row.method, row.seed]
        older = [(value, file) for name, value, file in stored(folder) if name == row.instance]
        if all(result.value < value for value, _ in older):
            folder.mkdir(parents=True, exist_ok=True)
            write_starts(result.schedule, folder / f"{row.instance}-{result.value}.csv")
            for _, file in older:
                file.unlink()


def write_starts(schedule: sl.Schedule, file: Path) -> None:
    """Without machines and ends, which would be a copy of somebody else's instance."""
    write_atomically(file, schedule.to_frame()[["job", "step", "start"]].to_csv(index=False))


def stored(folder: Path) -> Iterator[tuple[str, int, Path]]:
    """The instance, the value and the file of each record."""
    for file in sorted(folder.glob("*-*.csv")):
        name, _, value = file.stem.rpartition("-")
        if value.isdigit() and sl.instances.published(name):
            yield name, int(value), file


def records_grid(folder: Path) -> Grid:
    rows = []
    for name, value, file in stored(folder):
        shown = file.relative_to(Path.cwd()) if file.is_relative_to(Path.cwd()) else file
        published = figure(sl.instances.published(name).best_known)
        rows.append([name, published, value, f"shoplab check {name} {shown}"])
    return Grid("Below the published best", ["instance", "published", "found", "check it"], rows)
