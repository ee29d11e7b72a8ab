"""What proves a schedule good: CP-SAT models, lower bounds and exact methods."""

from typing import TYPE_CHECKING

from shoplab.models.support.lazy import lazy_exports

if TYPE_CHECKING:
    from shoplab.baselines.cpsat.user_model import CpSatModel

__all__ = ["CpSatModel"]
__getattr__, __dir__ = lazy_exports(__name__)
