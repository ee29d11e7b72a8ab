"""Tables 1 to 3 and Figures 3 to 5 of the UV-structure paper."""

from collections.abc import Iterator

from shoplab.instances import load
from shoplab.reproductions.findings import Finding
from shoplab.reproductions.lab import Lab
from shoplab.reproductions.uv_structure import functions, job_shops, tough_problems
from shoplab.reproductions.uv_structure.published import HARDER, TABLE_3


def reproduce(lab: Lab) -> Iterator[Finding]:
    count = lab.instance_count(quick=10, full=10)
    ft10, abz5 = load("ft10"), load("abz5")
    tough, harder = ([load(name) for name in table.index[:count]] for table in (TABLE_3, HARDER))
    yield from functions.study(lab)
    yield from job_shops.study(lab, ft10, abz5)
    yield from tough_problems.compare(lab, tough, harder)
