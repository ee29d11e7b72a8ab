"""Writes a campaign's table and reports, which a user may have open in another program."""

import logging
from contextlib import suppress
from pathlib import Path

from shoplab.experiments.campaign import Campaign
from shoplab.experiments.storage.store import stand_in_for
from shoplab.models.errors import InputError


def save_summary(campaign: Campaign, path: Path) -> Path:
    """Return the file that was written: `path`, or one beside it if `path` cannot be replaced.

    Windows keeps a file that is open in Excel from being replaced. That must not end a campaign.
    """
    stand_in = stand_in_for(path)
    try:
        campaign.save(path)
    except InputError as error:
        if not isinstance(error.__cause__, PermissionError):
            raise
        is_news = not stand_in.exists()
        with suppress(InputError):  # it may be open too
            campaign.save(stand_in)
        if not stand_in.exists():
            raise
        if is_news:
            message = "Warning: %s is open in another program, so the results go to %s."
            logging.getLogger("shoplab").warning(message, path, stand_in.name)
        return stand_in
    with suppress(OSError):
        stand_in.unlink()
    return path
