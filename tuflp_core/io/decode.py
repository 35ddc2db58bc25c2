"""From bytes to text."""

import codecs
import unicodedata
from typing import NamedTuple

from tuflp_core.io.inputs import Upload
from tuflp_core.io.report import input_error

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
FALLBACK = "Windows-1252"
REMEDY = 'Save it as "CSV UTF-8", or as a workbook.'


class Decoded(NamedTuple):
    text: str
    warnings: tuple[str, ...] = ()


def decode(upload: Upload) -> Decoded:
    """A wrong code page can garble a name but never a number, so that guess only warns."""
    marked = [encoding for mark, encoding in MARKS.items() if upload.data.startswith(mark)]
    for encoding in marked[:1] or ["utf-8", FALLBACK]:
        try:
            text = upload.data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" in text:
            break
        text = composed(text.replace("\ufeff", "").rstrip("\x1a"))
        if encoding == FALLBACK:
            return Decoded(text, (f"not UTF-8, so read as {FALLBACK}. Check the accents.",))
        return Decoded(text)
    raise input_error(upload.name, f"this is not text in an encoding that we know. {REMEDY}")


def composed(text: str) -> str:
    """Accents in one form, so that ids which look equal are equal."""
    return unicodedata.normalize("NFC", text)
