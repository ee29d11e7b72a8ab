"""Readers, writers, generators and the benchmark catalogue."""

from typing import TYPE_CHECKING

from shoplab.models.support.lazy import lazy_exports

if TYPE_CHECKING:
    from shoplab.instances.catalogue.downloads import download
    from shoplab.instances.catalogue.entries import Benchmark, benchmarks
    from shoplab.instances.catalogue.publishing import published
    from shoplab.instances.generators.papers import classed_flow_shop, three_stage_flow_shop
    from shoplab.instances.generators.shops import generate
    from shoplab.instances.loading import load
    from shoplab.instances.replanning.keeping import keep_plan
    from shoplab.instances.saving import save
    from shoplab.instances.schedules.reading import read_schedule
    from shoplab.models.data_measures import data_measures

__all__ = [
    "Benchmark",
    "benchmarks",
    "classed_flow_shop",
    "data_measures",
    "download",
    "generate",
    "keep_plan",
    "load",
    "published",
    "read_schedule",
    "save",
    "three_stage_flow_shop",
]
__getattr__, __dir__ = lazy_exports(__name__)
