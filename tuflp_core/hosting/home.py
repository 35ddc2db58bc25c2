"""The folder in which the dashboard keeps work, and the secret of the user who owns it."""

import os
import re
import secrets
from contextlib import suppress
from pathlib import Path

HOME = "TUFLP_HOME"
OWNER_FILE = "owner-key"
OWNER_PARAMETER = "owner"  # of the private link
KEY_PATTERN = re.compile("[0-9a-f]{32}")  # as `new_key` makes one


def home_folder() -> Path:
    # Path.expanduser raises for a user with no home, where this leaves the path as it is.
    folder = os.environ.get(HOME) or os.path.expanduser("~/.tuflp")  # noqa: PTH111
    return Path(folder).absolute()


def new_key() -> str:
    return secrets.token_hex(16)


def owner_key() -> str:
    """Blank if there is none."""
    try:
        key = (home_folder() / OWNER_FILE).read_text("ascii").strip()
    except (OSError, ValueError):
        return ""
    return key if KEY_PATTERN.fullmatch(key) else ""


def ensure_owner_key() -> str:
    """Makes it if it is missing or damaged. Blank if the folder cannot be written."""
    if not owner_key():
        with suppress(OSError):
            home_folder().mkdir(0o700, parents=True, exist_ok=True)
            path = home_folder() / OWNER_FILE
            path.touch(0o600)
            path.chmod(0o600)  # a damaged file that was there may be open to others
            path.write_text(new_key(), "ascii")
    return owner_key()
