"""Where shoplab keeps what can be made again."""

import getpass
import os
import tempfile
from contextlib import suppress
from pathlib import Path

import platformdirs

from shoplab.models.support.files import try_writing_in


def cache_folder(purpose: str) -> Path | None:
    """A writable folder for what can be made again, or None where there is none.

    It is under `SHOPLAB_CACHE`, else the user's cache folder, else the temporary folder.
    """
    for root in (_chosen_root, _private_temporary_root):
        with suppress(OSError, KeyError, RuntimeError):
            folder = root() / purpose
            folder.mkdir(parents=True, exist_ok=True)
            try_writing_in(folder)
            return folder
    return None


def _chosen_root() -> Path:
    if chosen := os.environ.get("SHOPLAB_CACHE"):
        return Path(chosen)
    root = platformdirs.user_cache_path("shoplab", appauthor=False)
    if not root.is_absolute():
        raise FileNotFoundError("there is no home folder")
    return root


def _private_temporary_root() -> Path:
    user = os.getuid() if hasattr(os, "getuid") else getpass.getuser()
    root = Path(tempfile.gettempdir()) / f"shoplab-{user}"
    root.mkdir(mode=0o700, exist_ok=True)
    # Cached kernels are code, so no other user may have been able to put them there.
    status = root.lstat()
    if hasattr(os, "getuid") and (status.st_uid != user or status.st_mode & 0o022):
        raise PermissionError(f"{root} is not private")
    return root
