"""The network of `table_files` as workbooks, written as various programs write them."""

import io
import struct
import zipfile

import openpyxl
import xlsxwriter

from tests.support.table_files import TABLES, zipped
from tuflp_core.io import Upload


def rows_of(text):
    lines = [line.split(",") for line in text.splitlines()]
    return [[int(cell) if cell.isdigit() else cell for cell in line] for line in lines]


def workbook(edit=lambda book: None, tables=TABLES, name="net.xlsx"):
    """By openpyxl, which saves a formula with no value."""
    book = openpyxl.Workbook()
    for table, text in tables.items():
        sheet = book.create_sheet(table.capitalize())
        for row in rows_of(text):
            sheet.append(row)
    edit(book)
    stream = io.BytesIO()
    book.save(stream)
    return Upload(name, stream.getvalue())


def scripted(edit, tables=TABLES, calculation="auto"):
    """By XlsxWriter, which saves a formula with the value 0. `edit` gets the sheets by name."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        book.set_calc_mode(calculation)
        sheets = {table: book.add_worksheet(table) for table in tables}
        for table, text in tables.items():
            for number, row in enumerate(rows_of(text)):
                sheets[table].write_row(number, 0, row)
        edit(sheets)
    return Upload("net.xlsx", stream.getvalue())


def rewritten(upload, change):
    """With `change` applied to the text of each file in it."""
    with zipfile.ZipFile(io.BytesIO(upload.data)) as archive:
        files = {path: change(archive.read(path).decode()) for path in archive.namelist()}
    return Upload(upload.name, zipped(files).data)


def ods_cell(value):
    if isinstance(value, int):
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
    if value.startswith("<"):
        return value
    text = f"<text:p>{value}</text:p>"
    return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'


def ods(tables=TABLES, below_dcs="", program="LibreOffice/7.4"):
    """A cell of `tables` may be XML, as are the rows `below_dcs`."""
    sheets = ""
    for table, text in tables.items():
        rows = ["".join(map(ods_cell, row)) for row in rows_of(text)]
        xml = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
        below = below_dcs if table == "dcs" else ""
        sheets += f'<table:table table:name="{table}">{xml}{below}</table:table>'
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = f"<office:body><office:spreadsheet>{sheets}</office:spreadsheet></office:body>"
    files = {
        "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
        "META-INF/manifest.xml": "<manifest/>",
        "meta.xml": f"<meta:generator>{program}</meta:generator>",
        "content.xml": f"<office:document-content {spaces}>{body}</office:document-content>",
    }
    return Upload("net.ods", zipped(files).data)


def xlsb(cells):
    """One sheet, "clients", from texts by (row, column). The records are those of [MS-XLSB]."""

    def record(kind, body=b""):
        number = bytes([kind]) if kind < 128 else bytes([kind & 127 | 128, kind >> 7])
        return number + bytes([len(body)]) + body

    def text(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    data = b"".join(
        record(0, struct.pack("<I", row) + bytes(13))
        + record(6, struct.pack("<II", column, 0) + text(words))
        for (row, column), words in sorted(cells.items())
    )
    entry = record(156, struct.pack("<II", 0, 1) + text("rId1") + text("clients"))
    link = '<Relationship Id="rId1" Type="worksheet" Target="worksheets/sheet1.bin"/>'
    files = {
        "xl/workbook.bin": entry + record(144) + record(132),
        "xl/_rels/workbook.bin.rels": f"<Relationships>{link}</Relationships>",
        "xl/worksheets/sheet1.bin": record(148, bytes(16)) + record(145) + data + record(146),
    }
    return Upload("clients.xlsb", zipped(files).data)
