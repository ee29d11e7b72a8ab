"""The version of each stored format. Each has a fixture in tests/fixtures."""

from shoplab.models.errors import UnsupportedError

INSTANCE_FORMAT = 2  # 1 is still written where it holds the instance
RESULT_FORMAT = 1
MAPPING_FORMAT = 1
CAMPAIGN_FORMAT = 1


def require_format(found: object, known: int) -> None:
    if found != known:
        raise UnsupportedError(f"has format {found!r}; this shoplab reads format {known}")
