"""Campaigns of instances x methods x seeds, on this computer or on a cluster."""

from typing import TYPE_CHECKING

from shoplab.models.support.lazy import lazy_exports

if TYPE_CHECKING:
    from shoplab.experiments.campaign import Campaign
    from shoplab.experiments.running import bench

__all__ = ["Campaign", "bench"]
__getattr__, __dir__ = lazy_exports(__name__)
