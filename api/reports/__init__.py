"""Tables, charts and files made from a result."""

from typing import TYPE_CHECKING

from shoplab.models.support.lazy import lazy_exports

if TYPE_CHECKING:
    from shoplab.reports.convergence import plot_convergence
    from shoplab.reports.gantt import plot_gantt
    from shoplab.reports.saving import save
    from shoplab.reports.tables import job_table, machine_table

__all__ = ["job_table", "machine_table", "plot_convergence", "plot_gantt", "save"]
__getattr__, __dir__ = lazy_exports(__name__)
