"""The software and the hardware that a run was made on."""

import platform
from contextlib import suppress
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path
from typing import Any

from shoplab import __version__
from shoplab.models.running.threads import available_cores


@cache
def versions() -> dict[str, str]:
    packages = {name: _version(name) for name in ("numpy", "numba", "ortools")}
    return {"shoplab": __version__, **packages, "python": platform.python_version()}


@cache
def hardware() -> dict[str, Any]:
    return {
        "processor": _processor(),
        "cores": available_cores(),
        "system": f"{platform.system()} {platform.machine()}",
    }


def describe_computer(hardware: dict[str, Any], versions: dict[str, str]) -> str:
    software = ", ".join(f"{name} {number}" for name, number in versions.items())
    return f"{hardware['processor']}, {hardware['cores']} cores, {hardware['system']}; {software}"


def _version(package: str) -> str:
    try:
        return version(package)
    except PackageNotFoundError:
        return "unknown"


def _processor() -> str:
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text(encoding="utf-8").splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or "unknown processor"
