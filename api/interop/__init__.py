"""Problems and schedules in the forms of other packages."""

from typing import TYPE_CHECKING

from shoplab.models.support.lazy import lazy_exports

if TYPE_CHECKING:
    from shoplab.interop.pyjobshop.converting import from_pyjobshop, to_pyjobshop

__all__ = ["from_pyjobshop", "to_pyjobshop"]
__getattr__, __dir__ = lazy_exports(__name__)
