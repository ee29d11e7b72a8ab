"""Landscape analysis: see why an instance is hard. See docs/landscapes.md.

Results have their figures, a `summary` in words, and `plot(ax=None)`.
"""

from typing import TYPE_CHECKING

from shoplab.models.support.lazy import lazy_exports

if TYPE_CHECKING:
    from shoplab.landscape.big_valley import fitness_distance
    from shoplab.landscape.distances import distance_matrix, distance_to_nearest, diversity
    from shoplab.landscape.mapping import optima_map
    from shoplab.landscape.network import optima_network
    from shoplab.landscape.plateaus import neutrality
    from shoplab.landscape.reference import find_optima
    from shoplab.landscape.sample import Sample
    from shoplab.landscape.sampling import local_optima, method_schedules, random_schedules
    from shoplab.landscape.surveying import survey
    from shoplab.landscape.uv.convergence import valley_convergence
    from shoplab.landscape.uv.counting import census
    from shoplab.landscape.uv.diagnosis import diagnose
    from shoplab.landscape.uv.f9 import F9
    from shoplab.landscape.uv.far_locals import far_locals
    from shoplab.landscape.uv.populations import evolve
    from shoplab.landscape.uv.valleys import split_valleys
    from shoplab.landscape.walks import ruggedness

__all__ = [
    "F9",
    "Sample",
    "census",
    "diagnose",
    "distance_matrix",
    "distance_to_nearest",
    "diversity",
    "evolve",
    "far_locals",
    "find_optima",
    "fitness_distance",
    "local_optima",
    "method_schedules",
    "neutrality",
    "optima_map",
    "optima_network",
    "random_schedules",
    "ruggedness",
    "split_valleys",
    "survey",
    "valley_convergence",
]
__getattr__, __dir__ = lazy_exports(__name__)
