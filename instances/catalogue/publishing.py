"""Which published values may stand beside a result."""

from contextlib import suppress

from shoplab.instances.catalogue.building import USUAL_DUE_FACTOR, build
from shoplab.instances.catalogue.downloads import is_offline
from shoplab.instances.catalogue.entries import WITH_DUE_DATES, Benchmark, find
from shoplab.instances.files import is_file
from shoplab.models.errors import InputError
from shoplab.models.instance import Instance


def published(source: str | Instance) -> Benchmark | None:
    """The best known value, the bound and the credit of a benchmark; None for anything else.

    An instance counts only if it poses the very problem of the benchmark whose name it has: not
    under an objective without published values, nor from a file that is merely called so. Nothing
    is downloaded.
    """
    if not isinstance(source, Instance):
        return find(source) if isinstance(source, str) and not is_file(source) else None
    for benchmark in filter(None, map(find, _same_data(source.name or ""))):
        with suppress(InputError):
            is_candidate = benchmark.objective is source.objective and is_offline(benchmark)
            if is_candidate and build(benchmark.name) == source:
                return benchmark
    return None


def _same_data(name: str) -> tuple[str, ...]:
    """The names under which this one may be published: ta001 for flow time, or la16-due."""
    return name, f"{name}-flow-time", f"{name.removesuffix(WITH_DUE_DATES)}-f{USUAL_DUE_FACTOR}"
