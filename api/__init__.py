"""Shop scheduling with checked schedules and proven bounds."""

from typing import TYPE_CHECKING

from shoplab.models.support.lazy import lazy_exports

if TYPE_CHECKING:
    from shoplab import (
        baselines,
        experiments,
        instances,
        interop,
        landscape,
        methods,
        reports,
        validation,
    )
    from shoplab.instances import load
    from shoplab.models.errors import (
        DisagreementError,
        InputError,
        InputWarning,
        InvalidScheduleError,
        NoScheduleError,
        ShoplabError,
        UnsupportedError,
    )
    from shoplab.models.instance import Instance
    from shoplab.models.result import Progress, Result
    from shoplab.models.rules.calendar import Calendar
    from shoplab.models.schedule import Schedule
    from shoplab.models.timeline import Timeline
    from shoplab.solving import solve
    from shoplab.validation.checking import check
    from shoplab.verification.asserting import assert_within_gap
    from shoplab.verification.verifying import verify

__version__ = "0.2.0"
__all__ = [
    "Calendar",
    "DisagreementError",
    "InputError",
    "InputWarning",
    "Instance",
    "InvalidScheduleError",
    "NoScheduleError",
    "Progress",
    "Result",
    "Schedule",
    "ShoplabError",
    "Timeline",
    "UnsupportedError",
    "assert_within_gap",
    "baselines",
    "check",
    "experiments",
    "instances",
    "interop",
    "landscape",
    "load",
    "methods",
    "reports",
    "solve",
    "validation",
    "verify",
]
__getattr__, __dir__ = lazy_exports(__name__)
