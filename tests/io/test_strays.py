"""A workbook is read in memory that fits its content, wherever in a sheet that content lies."""

import re
import subprocess
import sys
from datetime import date
from pathlib import Path

import pytest

from tests.support.table_files import TABLES, error_of, uploads
from tests.support.workbooks import ods, ods_cell, rewritten, workbook, xlsb
from tuflp_core.io import load, read
from tuflp_core.io.files.spreadsheets import ods as ods_reader
from tuflp_core.solvers import solve

ROOT = Path(__file__).parents[2]
STRAY_CELL = ROOT / "tests" / "cases" / "faults" / "stray-cell" / "network.xlsx"
# Not the peak that `resource` gives, which a process takes over from its parent.
PEAK_MEMORY = """
import re, sys, tuflp_core
tuflp_core.read(sys.argv[1])
print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


def with_strays(*cells, tables=TABLES):
    def edit(book):
        for cell in cells:
            book["Outbound"][cell] = "x"

    return workbook(edit, tables)


def blank_ods_rows(count):
    blanks = '<table:table-cell table:number-columns-repeated="16384"/>'
    return f'<table:table-row table:number-rows-repeated="{count}">{blanks}</table:table-row>'


def test_stray_cell_is_skipped_with_a_warning():
    reading = load(STRAY_CELL)
    assert solve(reading.network).cost == pytest.approx(25955.25)
    assert reading.warnings == (
        'network.xlsx, sheet "outbound": "x" in CQ1048576 stands alone, far from the table, '
        "and is skipped.",
    )


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_stray_cell_takes_little_memory():
    command = [sys.executable, "-c", PEAK_MEMORY, STRAY_CELL]
    kilobytes = int(subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout)
    assert kilobytes < 500_000  # the rectangle up to that cell takes 3,200,000


@pytest.mark.slow
@pytest.mark.parametrize("outbound", [TABLES["outbound"], ",c\nnear,4\nfar,9"])
@pytest.mark.parametrize(
    "cells",
    ["A1048576", "XFD1", "XFD2", "XFD1048576", "XFD9000 XFD1048576", "CA70000 XFD70000 B5000"],
)
def test_strays_below_or_to_the_right_leave_a_list_or_a_matrix_as_it_is(cells, outbound):
    reading = load(with_strays(*cells.split(), tables=TABLES | {"outbound": outbound}))
    assert reading.network.outbound.unit_cost.tolist() == [4, 9]
    assert len(reading.warnings) == len(cells.split())


def test_far_row_and_far_column_with_data_are_read_where_they_stand():
    def edit(book, capacity=7):
        sheet = book["Dcs"]
        sheet["A900000"], sheet["B900000"] = "farther", 1.125
        sheet["XFD1"], sheet["XFD900000"] = "capacity", capacity

    dcs = read(workbook(edit)).dcs
    assert (dcs.ids[2], dcs.fixed_cost[2], dcs.capacity[2]) == ("farther", 1.125, 7)
    error = error_of(workbook(lambda book: edit(book, "lots")))
    assert error.startswith('net.xlsx, sheet "Dcs", row 900000, column "capacity": "lots"')


def test_sheet_with_a_stray_keeps_its_merged_cells_errors_and_dates():
    def edit(book, capacity=10):
        book["Dcs"].merge_cells("B2:B3")
        book["Plants"]["B2"] = capacity
        book["Dcs"]["XFD1048576"] = book["Plants"]["XFD1048576"] = "x"

    assert read(workbook(edit)).dcs.fixed_cost.tolist() == [25, 25]
    for value, shown in (("#REF!", "#REF!"), (date(2027, 1, 5), "2027-01-05")):
        error = error_of(workbook(lambda book, value=value: edit(book, value)))
        assert f'row 2, column "capacity": "{shown}" is not a number' in error


def with_prefixes(xml):
    if "<sheetData>" not in xml:
        return xml
    return re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x=")


@pytest.mark.parametrize(
    "change",
    [
        lambda xml: re.sub(r'<dimension ref="[^"]*"', '<dimension ref="A1"', xml),
        lambda xml: re.sub(r'<c r="\w+"', "<c", xml),
        lambda xml: xml.replace('<c r="', '<c\n r = "'),
        with_prefixes,
    ],
    ids=["false dimension", "no addresses", "spaces", "prefixes"],
)
def test_stray_is_found_however_the_xml_is_written(change):
    reading = load(rewritten(with_strays("XFD1048576"), change))
    assert reading.network.outbound.unit_cost.tolist() == [4, 9]
    assert "1048576 stands alone" in reading.warnings[0]


def test_styled_blank_and_vast_dimension_are_nothing():
    def edit(book):
        book["Dcs"]["XFD1048576"].number_format = "0.00"

    reading = load(workbook(edit))
    assert (reading.network.dcs.ids, reading.warnings) == (("near", "far"), ())


def test_cells_scattered_over_a_vast_area_are_refused():
    def edit(book):
        for step in range(4, 5000):
            book["Dcs"].cell(step, step, 1)
            book["Dcs"].cell(step, step + 1, 1)

    assert "scattered over 4,999 rows and 4,999 columns" in error_of(workbook(edit))


@pytest.mark.parametrize("large_xml", [0, 10**9], ids=["calamine first", "ours"])
def test_ods_repeats_of_blanks_only_move_what_follows(large_xml, monkeypatch):
    monkeypatch.setattr(ods_reader, "LARGE_XML", large_xml)
    gap = '<table:table-cell table:number-columns-repeated="94"/>'
    stray = f"<table:table-row>{gap}{ods_cell('x')}</table:table-row>"
    reading = load(ods(below_dcs=blank_ods_rows(1_048_572) + stray))
    assert reading.network.dcs.fixed_cost.tolist() == [25, 5]
    assert '"x" in CQ1048576' in reading.warnings[0]


def test_ods_repeats_of_a_value_are_read_unless_they_fill_the_sheet():
    def repeated(rows, columns):
        cell = ods_cell(7).replace("/>", f' table:number-columns-repeated="{columns}"/>')
        row = f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'
        return ods(below_dcs=row)

    dcs = read(repeated(1, 2)).dcs
    assert (dcs.ids[2], dcs.fixed_cost[2]) == ("7", 7)
    assert "from row 4 on, a sheet repeats a value" in error_of(repeated(1_000_000, 16_384))


def test_xlsb_is_read_apart_so_that_a_stray_cannot_end_the_process():
    cells = {(2, 1): "id", (2, 2): "demand", (3, 1): "c", (3, 2): "7"}
    others = uploads(clients=None)
    reading = load(xlsb(cells | {(5000, 90): "x"}), *others)
    assert reading.network.clients.demand.tolist() == [7]
    assert any('"x" in CM5001' in each for each in reading.warnings)
    error = error_of(xlsb(cells | {(1_048_575, 94): "x"}), *others)
    assert error.startswith("clients.xlsb: a sheet spans more cells than fit in memory")
