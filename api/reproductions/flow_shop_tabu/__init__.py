"""Section 4 of the paper on tabu search with a restricted neighbourhood.

The paper's instances are not published. These are new ones, of 50 jobs and 5 machines, with the
cooperation and the diversity that it describes.
"""

from collections.abc import Iterator

from shoplab.reproductions.findings import Finding
from shoplab.reproductions.flow_shop_tabu.against_ga import against_ga
from shoplab.reproductions.flow_shop_tabu.best_size import best_size
from shoplab.reproductions.flow_shop_tabu.data import data_map
from shoplab.reproductions.flow_shop_tabu.search_points import search_points
from shoplab.reproductions.lab import Lab


def reproduce(lab: Lab) -> Iterator[Finding]:
    yield data_map(lab)
    yield from best_size(lab)
    yield from search_points(lab)
    yield from against_ga(lab)
