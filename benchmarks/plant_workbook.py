"""How long the workbook of a plant with every rule takes to read."""

import argparse
import random
import tempfile
import time
from datetime import datetime, timedelta
from fractions import Fraction
from pathlib import Path

import shoplab as sl
from shoplab.instances.tables.writing.files import Rows, workbook_of

TARGET_ORDERS, TARGET_SECONDS = 2000, 5
STEPS, CENTRES, MACHINES_PER_CENTRE, FAMILIES = 10, 20, 3, 12
START = datetime(2027, 3, 1, 6)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--orders", type=int, default=TARGET_ORDERS, help=f"of {STEPS} steps each")
    orders = parser.parse_args().orders
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "plant.xlsx")
        path.write_bytes(workbook_of(plant(orders)))
        began, computed = time.perf_counter(), time.process_time()
        instance = sl.load(path, start_time=START)
        seconds, cpu = time.perf_counter() - began, time.process_time() - computed
    verdict = f"under {TARGET_SECONDS}: {'met' if seconds < TARGET_SECONDS else 'MISSED'}"
    size = f"{instance.n_jobs:,} orders and {instance.n_operations:,} operations"
    print("| Reading a workbook | Seconds | CPU seconds | Target |\n|---|---:|---:|---|")
    print(f"| {size} | {seconds:.2f} | {cpu:.2f} | {verdict * (orders == TARGET_ORDERS)} |")


def plant(orders: int) -> dict[str, Rows]:
    """Each order has its own rows of operations, and each step a choice of machines."""
    rng = random.Random(0)
    centres = [f"Centre {number}" for number in range(CENTRES)]
    families = [f"Colour {number}" for number in range(FAMILIES)]
    names = [f"WO-{number:05}" for number in range(orders)]
    tables: dict[str, list[list]] = {
        "Orders": [["order", "customer", "quantity", "family", "due", "weight", "after"]],
        "Operations": [
            ["order", "step", "work centre", "setup (min)", "time per piece (min)", "wait (min)"]
        ],
        "Machines": [["machine", "work centre", "speed", "calendar"]],
        "Shifts": [["calendar", "days", "from", "to"], ["Two", "Mon-Fri", "06:00", "22:00"]],
        "Downtime": [["machine", "from", "to"]],
        "Changeovers": [["work centre", "from", "to", "time (min)"]],
    }
    for number, name in enumerate(names):
        due = START + timedelta(hours=rng.randrange(24 * 90))
        after = names[rng.randrange(number)] if number and rng.random() < 0.1 else None
        customer, quantity = f"Customer {rng.randrange(200)}", rng.randint(1, 200)
        tables["Orders"].append(
            [name, customer, quantity, rng.choice(families), due, rng.randint(1, 5), after]
        )
        for step, centre in enumerate(rng.sample(centres, STEPS), start=1):
            times = [
                rng.choice([0, 15, 30]),
                Fraction(rng.randint(5, 400), 100),
                rng.choice([0, 60]),
            ]
            tables["Operations"].append([name, 10 * step, centre, *times])
    for centre in centres:
        for number in range(MACHINES_PER_CENTRE):
            machine, speed = f"{centre}-{number}", Fraction(rng.randint(70, 130), 100)
            down = START + timedelta(hours=rng.randrange(24 * 60))
            tables["Machines"].append([machine, centre, speed, "Two"])
            tables["Downtime"].append([machine, down, down + timedelta(hours=4)])
        tables["Changeovers"] += [
            [centre, a, b, rng.randint(5, 60)] for a in families for b in families if a != b
        ]
    return dict(tables)


if __name__ == "__main__":
    main()
