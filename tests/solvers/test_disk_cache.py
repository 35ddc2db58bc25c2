import errno
import runpy

import numba
import pytest
from numba.core import caching

from tuflp_core.solvers.kernels import disk_cache


@pytest.fixture
def start(tmp_path, monkeypatch):
    """As a new process would: gives a tiny kernel's answer, and whether it came from the cache."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    disk_cache._warn_once.cache_clear()

    def start(factor=2):
        source, text = tmp_path / "tiny.py", f"def scale(x):\n    return {factor} * x\n"
        if not source.exists() or source.read_text() != text:
            source.write_text(text)
        compiled = numba.njit(runpy.run_path(str(source), run_name=__name__)["scale"])
        disk_cache.keep_on_disk(compiled)
        return compiled(21), bool(compiled.stats.cache_hits)

    return start


def disk_is_full(*_):
    raise OSError(errno.ENOSPC, "No space left on device")


def with_a_byte_changed(data):
    middle = len(data) // 2
    return data[:middle] + bytes([data[middle] ^ 0xFF]) + data[middle + 1 :]


DAMAGE = {
    "empty": lambda data: b"",
    "cut": lambda data: data[: len(data) // 2],
    "garbage": lambda data: b"\xff garbage" * 99,
}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("suffix", "damage"),
    [
        *((suffix, damage) for suffix in ("nbi", "nbc") for damage in DAMAGE.values()),
        ("nbc", with_a_byte_changed),
    ],
)
def test_a_damaged_file_is_mended(start, tmp_path, suffix, damage):
    assert start() == (42, False)
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(damage(file.read_bytes()))
    assert [start(), start()] == [(42, False), (42, True)]


@pytest.mark.parametrize("folder", ["its own", "the kernels'"])
def test_a_change_to_a_file_that_it_may_use_compiles_it_again(start, tmp_path, monkeypatch, folder):
    kernels = tmp_path / "kernels"
    kernels.mkdir()
    monkeypatch.setattr(disk_cache, "KERNELS", kernels)
    steps = (tmp_path if folder == "its own" else kernels) / "steps.py"
    steps.write_text("BLOCK = 32")
    assert [start(), start()] == [(42, False), (42, True)]
    steps.write_text("BLOCK = 64")
    assert [start(), start()] == [(42, False), (42, True)]


def test_a_full_disk_costs_only_a_warning(start, monkeypatch, caplog):
    monkeypatch.setattr(caching.IndexDataCacheFile, "_open_for_write", disk_is_full)
    assert [start(), start()] == [(42, False), (42, False)]
    assert caplog.text.count("No space left on device") == 1


def test_with_no_writable_folder_it_is_compiled_in_memory(start, monkeypatch):
    monkeypatch.setattr(caching._CacheLocator, "ensure_cache_path", disk_is_full)
    assert start() == (42, False)


def test_a_disk_that_fills_after_an_update_does_not_bring_back_old_code(start, monkeypatch):
    start(factor=2)
    monkeypatch.setattr(caching.IndexDataCacheFile, "_save_data", disk_is_full)
    assert [start(factor=10), start(factor=10)] == [(210, False), (210, False)]
