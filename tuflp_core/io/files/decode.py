"""From bytes to text."""

import codecs
import re
import unicodedata
from typing import NamedTuple

from tuflp_core.io.feedback.report import input_error
from tuflp_core.io.files.inputs import Upload
from tuflp_core.text import USERS_VALUE, Message, Remedy

BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark it starts with
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
WESTERN_PAGES = ("cp1252", "mac-roman", "cp850")
# What western text has outside ASCII, each where it would stand. General detectors need far more
# text than a list of five cities.
LIKELY = re.compile(
    r"[áéíóúñãõçâêôàèüöäßøå](?![A-Z])|(?<![a-z])[ÁÉÍÓÚÑÃÕÇÂÊÔÀÜÖÄØÅ]|[€£°º\xa0]"
    r"|(?<![A-Za-z])[–—“]|[”³²](?![A-Za-z])|’(?=s\b|[^a-z])"
)
SAMPLE_BYTES = 200_000
UTF16_SAMPLE_BYTES = 2000
LEAST_SHARE_OF_ZEROS = 0.6
END_OF_FILE = "\x1a"  # as programs from the days of DOS write it
INVISIBLE = re.compile("[\ufeff\u200b\u200e\u200f\u2060]")
UNKNOWN_ENCODING = Message(
    "this is not text in an encoding that we know.",
    "unknown_encoding",
    remedies=(
        Remedy(
            "name_encoding",
            'Save it as "CSV UTF-8" or as a workbook, or name its encoding.',
            {"encoding": USERS_VALUE},
            needs="encoding",
        ),
    ),
)


class Decoded(NamedTuple):
    """`is_doubtful` if the encoding is a guess, in which some characters look wrong."""

    text: str
    encoding: str
    is_doubtful: bool = False


def decode(upload: Upload, code_page: str = "") -> Decoded:
    """A wrong code page can garble a name but never a number, so that guess only warns."""
    data = upload.data
    marked = next((name for mark, name in BYTE_ORDER_MARKS.items() if data.startswith(mark)), "")
    encoding = marked or _unmarked_unicode(data)
    if (text := _text(data, encoding)) is not None:
        return Decoded(text, encoding)
    # A mark rules out any code page. A zero byte means no text at all, unless the user knows.
    if not marked and (code_page or b"\0" not in data):
        encoding, is_doubtful = (code_page, False) if code_page else _code_page(data)
        if (text := _text(data, encoding)) is not None:
            return Decoded(text, encoding, is_doubtful)
    raise input_error(upload.name, UNKNOWN_ENCODING)


def guessed_encoding(encoding: str) -> Message:
    """The warning for text whose `Decoded.is_doubtful`."""
    advice = "If accents look wrong, name the right encoding."
    return Message(
        f"not UTF-8, so read as {encoding}.",
        "guessed_encoding",
        values={"encoding": encoding},
        remedies=(Remedy("correct_encoding", advice, {"encoding": USERS_VALUE}, needs="encoding"),),
    )


def composed(text: str) -> str:
    """Accents in one form and no invisible marks, so that ids which look equal are equal."""
    return text if text.isascii() else unicodedata.normalize("NFC", INVISIBLE.sub("", text))


def _text(data: bytes, encoding: str) -> str | None:
    """None if the bytes are no text in that encoding."""
    try:
        text = data.decode(encoding)
        text.encode()  # some codecs let half a character through
    except ValueError:
        return None
    return None if "\0" in text else composed(text.rstrip(END_OF_FILE))


def _unmarked_unicode(data: bytes) -> str:
    """In UTF-16, every digit and Latin letter has a zero as its high byte."""
    start = data[:UTF16_SAMPLE_BYTES]
    for encoding, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if len(high_bytes) > 1 and high_bytes.count(0) > LEAST_SHARE_OF_ZEROS * len(high_bytes):
            return encoding
    return "utf-8"


def _code_page(data: bytes) -> tuple[str, bool]:
    """The likeliest code page, and whether any of its characters look wrong."""
    # Only the lines with a byte outside ASCII can tell the pages apart.
    lines = re.findall(rb"(?<![^\r\n])[^\r\n\x80-\xff]*[\x80-\xff][^\r\n]*", data)
    sample = b"\n".join(lines)[:SAMPLE_BYTES]
    foreign = len(re.findall(rb"[\x80-\xff]", sample))
    shares = {
        page: len(LIKELY.findall(sample.decode(page, "replace"))) / max(foreign, 1)
        for page in WESTERN_PAGES
        if _text(sample, page) is not None
    }
    best = max(shares, key=lambda page: shares[page])
    if re.search(rb"[\x80-\xff]{4}", sample):  # whole words: another alphabet
        from charset_normalizer import from_bytes

        if found := from_bytes(sample).best():
            return codecs.lookup(found.encoding).name, True
    return best, shares[best] < 1
