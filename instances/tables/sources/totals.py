"""Rows of totals, subtotals and averages, which are no jobs."""

import math
from collections.abc import Sequence
from functools import cache
from itertools import compress, repeat
from operator import contains

from shoplab.instances.cautions import warning
from shoplab.instances.tables.cells.columns import Cell, filled_cells, shown
from shoplab.instances.tables.cells.numbers import readings
from shoplab.instances.tables.headings.lexicon import cell_means, has_word

Row = Sequence[Cell]

_LAST_ROWS = 3  # a full row of totals or averages is sought among these
_ROUNDING = 0.051  # an average is shown with one decimal or more


def find_totals(rows: Sequence[Row], numbers: Sequence[int]) -> tuple[set[int], list[str]]:
    """The indices of such rows, and notes. A job may be called Total, so the sums must be right."""
    is_summary = cache(lambda label: has_word(label, "total") or has_word(label, "average"))
    found: set[int] = set()
    notes, group = [], 0
    last = len(rows) - _LAST_ROWS
    with_gaps = compress(range(last), map(contains, rows, repeat("")))
    for index in filter(None, [*with_gaps, *range(max(last, 0), len(rows))]):
        row = rows[index]
        label = row[0] or next(iter(filled_cells(row)), "")
        if not isinstance(label, str) or not is_summary(label):
            continue
        is_exact = cell_means(label, "total", "average") or has_word(label, "total")
        # A subtotal is of its group. Only the last rows are compared with all rows.
        for begin in (group, *[0] * (index >= last)):
            above = [rows[at] for at in range(begin, index) if at not in found]
            if above and not any(label in other for other in above) and _sums(row, label, above):
                found.add(index)
                break
        else:
            if is_exact and index >= last and not any(label in other for other in rows[:index]):
                notes.append(
                    warning(
                        f"Row {numbers[index]}, {shown(label)}, is read as data, since its numbers "
                        "are not the totals of the rows above. If it is a summary, delete it."
                    )
                )
        group = index + 1
    if found:
        listed = ", ".join(str(numbers[index]) for index in sorted(found)[:10])
        more = ", ..." * (len(found) > 10)
        notes.append(f"Left out: the totals in row{'s' * (len(found) > 1)} {listed}{more}.")
    return found, notes


def _sums(row: Row, label: str, above: Sequence[Row]) -> bool:
    def agrees(position: int) -> bool:
        own, total = _amount(row, position), sum(_amount(other, position) for other in above)
        if has_word(label, "average"):
            return math.isclose(own, total / len(above), abs_tol=_ROUNDING)
        return math.isclose(own, total)

    # Some rows of totals leave a column out, or sum it in a way of their own.
    verdict = any if len(filled_cells(row)) < len(filled_cells(above[0])) else all
    sums = [position for position in range(len(row)) if _amount(row, position)]
    return verdict(map(agrees, sums)) if sums else bool(cell_means(label, "total"))


def _amount(row: Row, position: int) -> float:
    found = readings(row[position]) if position < len(row) else {}
    return float(next(iter(found.values()), 0))
