"""Files to a `Network`, and back.

Reading goes through `files` (bytes to grids), `recognition` (grids to records), `values` (text to
numbers) and `assembly` (records to a network). `reader` and `pipeline` put those in order. They all
use `language`, follow the user's `mapping`, and tell `feedback` what they find. `writing` is the
way back.
"""

from tuflp_core.io.feedback.survey import (
    CityMatch,
    Column,
    Doubt,
    Missing,
    Option,
    Question,
    Source,
    Survey,
)
from tuflp_core.io.files.inputs import Upload
from tuflp_core.io.frames import from_tables
from tuflp_core.io.language.kinds import IGNORE, KINDS
from tuflp_core.io.mapping import FileChoices, ImportMapping
from tuflp_core.io.reader import Reading, load, read, survey
from tuflp_core.io.template import template_tables
from tuflp_core.io.writing.export import to_tables
from tuflp_core.io.writing.serialise import csv_bytes, workbook_bytes, zip_bytes
from tuflp_core.io.writing.writer import write, write_tables

__all__ = [
    "IGNORE",
    "KINDS",
    "CityMatch",
    "Column",
    "Doubt",
    "FileChoices",
    "ImportMapping",
    "Missing",
    "Option",
    "Question",
    "Reading",
    "Source",
    "Survey",
    "Upload",
    "csv_bytes",
    "from_tables",
    "load",
    "read",
    "survey",
    "template_tables",
    "to_tables",
    "workbook_bytes",
    "write",
    "write_tables",
    "zip_bytes",
]
