"""Messages without the server's folders, which are not for visitors to see."""

import os
import re
import sys
import tempfile
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from tuflp_core.hosting import PACKAGES, START_NETWORK, home_folder

# From the root, a drive or a share, up to the last separator. "t/km" and "http://a/b" are no paths.
ANY_FOLDERS = re.compile(
    r"""(?<![^\s"'(\[=])"""  # at the start, or after a space, a quote, a bracket or "="
    r"""(?:~?/|[A-Za-z]:[\\/]+|\\{2,})"""  # the root or home, a drive, or a share
    r"""(?:[^\s\\/"']+(?: [^\s\\/"':]+)*[\\/]+)+"""  # folders, whose names may have spaces
)
# What lies between a folder and the name of a file somewhere within it.
SUBFOLDERS = r"""(?:[\\/]+[^\s\\/"']+(?=[\\/]))*[\\/]+"""


def without_own_folders(message: str) -> str:
    """A file in a folder that the server uses keeps only its name.

    This is for messages that may quote the user, whose "/north/east" has to stay as it is.
    """
    if "/" not in message and "\\" not in message:
        return message
    for folder in _own_folders(home_folder(), os.environ.get(START_NETWORK, "")):
        start = rf"(?<![\w/\\]){re.escape(folder)}"
        message = re.sub(start + SUBFOLDERS, "", message)
        message = re.sub(rf"{start}(?![\w-])", "a folder of the server", message)
    return message


def without_folders(message: str) -> str:
    """Any file keeps only its name. This is for the words of the system or of a library."""
    return ANY_FOLDERS.sub("", without_own_folders(message))


@lru_cache(maxsize=1)
def _own_folders(our_home: Path, start_network: str) -> list[str]:
    """The longest first, since one may lie in another."""
    folders = [our_home, Path(start_network).parent, PACKAGES, sys.prefix, sys.base_prefix]
    folders.append(os.environ.get("NUMBA_CACHE_DIR", ""))
    for find in (Path.home, Path.cwd, tempfile.gettempdir):
        with suppress(OSError, RuntimeError):
            folders.append(find())
    paths = {Path(str(folder)) for folder in folders}
    # The root has no name, and would match every slash.
    named = [str(path) for path in paths if path.is_absolute() and path.name]
    return sorted(named, key=len, reverse=True)
