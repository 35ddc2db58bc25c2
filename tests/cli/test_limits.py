"""Past a limit the answer is a refusal, which has to come before the memory is taken."""

import os
import struct
import subprocess
import sys
import zipfile
import zlib

import pytest
import xlsxwriter

from tests.support.dashboard import ROOT, TIMEOUT

pytestmark = pytest.mark.slow

resource = pytest.importorskip("resource")
MEMORY = 2_000_000_000


def refusal(folder, *arguments):
    """With no compiled solver to hand, so that a refusal after compiling would show."""
    run = subprocess.run(
        [sys.executable, "-m", "tuflp_core.cli", *map(str, arguments)],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(ROOT), "NUMBA_CACHE_DIR": str(folder / "cache")},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY)),
        timeout=TIMEOUT,
        capture_output=True,
        text=True,
    )
    assert (run.returncode, "Compiling" in run.stderr) == (2, False), run.stderr
    return run.stderr


def repeated_crc(block, times):
    """The CRC of `block * times`, from 33 passes over the block.

    A CRC is linear: each bit of the value that it starts from flips fixed bits of its result.
    """
    from_zero = zlib.crc32(block)
    flips = [zlib.crc32(block, 1 << bit) ^ from_zero for bit in range(32)]
    crc = 0
    for _ in range(times):
        start, crc = crc, from_zero
        for bit, flipped in enumerate(flips):
            if start & (1 << bit):
                crc ^= flipped
    return crc


def test_the_shortcut_gives_the_true_crc():
    assert repeated_crc(b"a,b,1.5\n", 1_000) == zlib.crc32(b"a,b,1.5\n" * 1_000)


def write_repeating_zip(path, name, block, times):
    """A true zip of `block` over and over, which is deflated only once."""
    packer = zlib.compressobj(9, wbits=-15)
    packed = (packer.compress(block) + packer.flush(zlib.Z_FULL_FLUSH)) * times + packer.flush()
    member = zipfile.ZipInfo(name)
    member.CRC = repeated_crc(block, times)
    member.compress_type, member.header_offset = zipfile.ZIP_DEFLATED, 0
    member.file_size, member.compress_size = len(block) * times, len(packed)
    with zipfile.ZipFile(path, "w") as archive:
        archive.fp.write(member.FileHeader(zip64=True) + packed)
        archive.start_dir = archive.fp.tell()
        archive.filelist.append(member)


def test_an_8_gb_table_in_a_small_zip(tmp_path):
    write_repeating_zip(tmp_path / "net.zip", "outbound.csv", b"a,b,1.5\n" * 1_000_000, 1_000)
    assert (tmp_path / "net.zip").stat().st_size < 20_000_000
    assert "8,000 MB, and the limit is 500 MB" in refusal(tmp_path, "solve", "net.zip")


def test_a_zip_that_understates_its_size(tmp_path):
    write_repeating_zip(path := tmp_path / "net.zip", "dcs.csv", b"a,b,1.5\n" * 1_000_000, 500)
    true_size = struct.pack("<Q", 4_000_000_000)
    path.write_bytes(path.read_bytes().replace(true_size, struct.pack("<Q", 100)))
    assert "damaged" in refusal(tmp_path, "solve", "net.zip")


@pytest.mark.parametrize(
    ("block", "words"),
    [
        (b"a,b,1\n" * 1_000_000, "20,000,000 rows, and the limit is 12,000,000"),
        (b"," * 6_000_000 + b"\n", "120,000,020 cells, and the limit is 100,000,000"),
        (b"," * 20_000 + b"\n", "20,001 columns, and the limit is 16,384"),
    ],
    ids=["rows", "cells", "columns"],
)
def test_a_table_that_is_too_large(tmp_path, block, words):
    write_repeating_zip(tmp_path / "net.zip", "outbound.csv", block, 20)
    assert words in refusal(tmp_path, "check", "net.zip")


def test_a_stray_cell_at_the_far_end_of_a_sheet(tuflp, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "net.xlsx") as book:
        sheet = book.add_worksheet("dcs")
        sheet.write("A1", "id")
        sheet.write("XFD1048576", "x")
    run = tuflp("check", tmp_path / "net.xlsx")  # the 17 billion cells between take no memory
    assert "column XFD" in run.err
    assert "there is no clients table" in run.err


def test_100_000_by_100_000_sites_by_rate(tmp_path):
    for table, amount in (("dcs", "fixed_cost"), ("clients", "demand")):
        rows = "".join(f"{table}{at},1,{at},0\n" for at in range(100_000))
        (tmp_path / f"{table}.csv").write_text(f"id,{amount},x,y\n{rows}")
    said = refusal(tmp_path, "solve", ".", "--set", "outbound_rate=1")
    assert "10,000,000,000 lane costs, and the limit is 400,000,000" in said


@pytest.mark.parametrize(
    ("kind", "sizes", "limit"),
    [
        ("geo", (10, 100_000, 100_000), "400,000,000"),
        ("geo", (10, 10, 10**9), "1,000,000"),
        ("paper", (1_000, 1_000, 1_000), "10,000,000"),
    ],
)
def test_an_oversize_generate(tmp_path, kind, sizes, limit):
    flags = "--plants {} --dcs {} --clients {} --out net".format(*sizes).split()
    assert limit in refusal(tmp_path, "generate", kind, *flags)
    assert not (tmp_path / "net").exists()


def test_an_oversize_milp_and_sweep(tuflp, tmp_path):
    sizes = ["--plants", 1, "--dcs", 1_000, "--clients", 7_000]
    tuflp("generate", "geo", *sizes, "--out", tmp_path)
    assert "the limit is 6,000,000" in tuflp("solve", tmp_path, "--method", "milp").err
    assert "the limit is 10,000" in tuflp("sweep", tmp_path, "--over", "max_dcs=1..99999999999").err
