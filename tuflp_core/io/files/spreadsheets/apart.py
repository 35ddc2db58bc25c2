"""A workbook read by calamine in a process of its own: .xls, .xlsb, or a large and plain .ods.

We cannot see beforehand how much memory calamine will ask for, and it ends the process if it cannot
have it. So that process is not ours, and its memory is capped.
"""

import pickle
import subprocess
import sys
from pathlib import Path

from tuflp_core.io.files.spreadsheets.content import Area, Content, TooLargeError

WORKER = Path(__file__).with_name("apart_worker.py")
# Enough for an .xls sheet that spans all its 65,536 × 256 cells, and for any sheet that is full.
BINARY_MEMORY = 1_300_000_000
MEMORY_PER_BYTE = 200
BLIND_SPOT = (
    "in this format a cell such as #N/A, or a formula that was never calculated, reads as blank. "
    "Prefer .xlsx."
)


def read_binary(data: bytes) -> list[Content]:
    """An .xls or .xlsb workbook."""
    contents = read_apart(data, BINARY_MEMORY + MEMORY_PER_BYTE * len(data))
    for content in contents:
        content.warnings.append(BLIND_SPOT)
    return contents


def read_apart(data: bytes, most_memory: int) -> list[Content]:
    """`most_memory` is in bytes. A worker that dies is taken to have run out of it."""
    # -P keeps the worker's folder off its path, so that no module of ours can hide a library's.
    command = [sys.executable, "-P", str(WORKER), str(most_memory)]
    done = subprocess.run(command, input=data, capture_output=True)
    fault, sheets = pickle.loads(done.stdout) if done.returncode == 0 else ("MemoryError", [])
    if fault.startswith(("MemoryError", "Cell limit exceeded")):
        raise TooLargeError(
            "a sheet spans more cells than fit in memory. "
            "Delete the rows and columns beyond the table, or save the workbook as .xlsx."
        )
    if fault:
        raise ValueError(fault)
    contents = []
    for name, is_hidden, columns, merged in sheets:
        areas = [Area(*first, *last) for first, last in merged]
        contents.append(Content(name, is_hidden, columns, areas))
    return contents
