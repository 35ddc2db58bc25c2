"""numba's disk cache, made safe to lose: whatever is wrong with it, the kernel is compiled anew."""

import contextlib
import functools
import hashlib
import logging
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from numba.core import caching, serialize

log = logging.getLogger(__name__)

KERNELS = Path(__file__).parent


def keep_on_disk(compiled: Any) -> None:
    """As `cache=True` would. Where no folder is writable, each start compiles in memory."""
    with contextlib.suppress(RuntimeError, OSError):
        compiled._cache = _Cache(compiled.py_func)


def _neighbours_digest(source: Path) -> str:
    """A hash of every file whose steps, constants or options a kernel in `source` may use.

    Those are the files of its own folder, and of `KERNELS`. They are compiled into the kernel, but
    numba by itself would notice a change to `source` alone, and go on running the old code.
    """
    digest = hashlib.sha256()
    for folder in sorted({source.parent, KERNELS}):
        for file in sorted(folder.glob("[!.]*.py")):  # not an editor's hidden lock files
            digest.update(file.read_bytes())
    return digest.hexdigest()


class _Cache(caching.FunctionCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        # Named apart from numba's own files, which have another layout.
        name = f"{self._impl.filename_base}.sealed"
        source = Path(function.__code__.co_filename)
        stamp = self._impl.locator.get_source_stamp(), _neighbours_digest(source)
        self._cache_file = _SealedFiles(self.cache_path, name, stamp)

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # unpickling damaged bytes can raise anything
            with contextlib.suppress(OSError):
                self.flush()  # saving reads the index first, so a damaged one has to go
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        try:
            super().save_overload(signature, result)
        except Exception as error:  # also an index that is damaged, and could not be replaced
            _warn_once(getattr(error, "strerror", None) or "its files are damaged")


class _SealedFiles(caching.IndexDataCacheFile):
    """Each entry has a checksum, as damaged machine code would load, and crash or miscount.

    It covers the source's stamp too. numba writes the index before the code, so a disk that fills
    in between leaves a new index that points at the code of an older source.
    """

    def save(self, key: Any, data: Any) -> None:
        payload = serialize.dumps(data)
        super().save(key, (self._seal(key, payload), payload))

    def load(self, key: Any) -> Any:
        entry = super().load(key)
        if entry is None:
            return None
        seal, payload = entry
        return pickle.loads(payload) if seal == self._seal(key, payload) else None

    def _seal(self, key: Any, payload: bytes) -> bytes:
        origin = repr((numba.__version__, self._source_stamp, key)).encode()
        return hashlib.sha256(origin + payload).digest()


@functools.cache
def _warn_once(cause: str) -> None:
    advice = "Make room, or set NUMBA_CACHE_DIR to another folder."
    text = "Warning: the compiled solver cannot be stored (%s), so each start compiles it. %s"
    log.warning(text, cause, advice)
