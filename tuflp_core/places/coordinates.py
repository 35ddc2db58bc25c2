"""Latitudes and longitudes as people write them."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Literal

import numpy as np
import pandas as pd

from tuflp_core.model.arrays import Floats, where

Axis = Literal["lat", "lon"]

# O is oeste and L is leste. German Ost has to be spelt out.
HEMISPHERES = {
    "lat": dict.fromkeys(["n", "north", "norte", "nord"], 1)
    | dict.fromkeys(["s", "south", "sur", "sul", "sud"], -1),
    "lon": dict.fromkeys(["e", "l", "east", "este", "leste", "est", "ost"], 1)
    | dict.fromkeys(["w", "o", "west", "oeste", "ouest"], -1),
}
LONGEST = 64  # characters; a longer text is not tried as an angle
# A plain decimal number, which a whole column can be read as at once.
_PLAIN = r"[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]{1,3})?"
# What people type for the marks of degrees, minutes and seconds, and for a minus.
_MARKS = str.maketrans(
    dict.fromkeys("º˚⁰*", "°")
    | dict.fromkeys("′’‘´`ʹʼ", "'")
    | dict.fromkeys("″”“ʺ¨˝", '"')
    | dict.fromkeys("−–—‐‑", "-")
    | {",": "."}
)
_NUMBER = r"([0-9]+(?:\.[0-9]+)?)"
_ANGLE = re.compile(
    r"(?:([a-z]+)\.? ?)?"  # a hemisphere in front
    rf"([+-]?) ?{_NUMBER}"  # a sign, and degrees
    rf"(?:(?: ?[°:] ?|[ -]){_NUMBER}"  # then minutes,
    rf"(?:(?: ?[':] ?|[ -]){_NUMBER}(?: ?\")?| ?')?"  # with seconds or just their own mark;
    r"| ?°)?"  # or else just the mark of degrees
    r"(?: ?([a-z]+)\.?)?"  # a hemisphere behind
)
# Letters in place of the marks: 74d 4m 48s.
_LETTERED_DEGREES = re.compile(rf"{_NUMBER} ?(?:degrees|deg|d)(?![a-z])")
_LETTERED_MINUTES = re.compile(r"(?<=[0-9]) ?(?:min|m)(?![a-z])")
_LETTERED_SECONDS = re.compile(r"(?<=[0-9]) ?(?:sec|s)(?=[nsewol]?(?![a-z]))")


def parse_coordinates(texts: Iterable[str], axis: Axis) -> Floats:
    """An array with the signed degrees of each text. `axis` is "lat" or "lon".

    Reads `-74.08`, `-74,08`, `74.08 W`, `O 74,08°`, `74°4'48"W`, `74 4 48 W`, `74:04:48W`, `74d 4m
    48s W` and `74°4.8'W`. A point or comma is always the decimal sign.

    A text that is blank or is no coordinate on this axis gives NaN, such as a latitude with E or W,
    or a minus sign with N or E. Ranges are left to `Network`.
    """
    cells = pd.Series(list(texts), dtype="str").fillna("").str.strip()
    is_plain = cells.str.fullmatch(_PLAIN).to_numpy(bool)
    degrees = np.full(len(cells), np.nan)
    degrees[is_plain] = cells[is_plain].str.replace(",", ".").astype(float)
    if others := where(~is_plain):
        degrees[others] = [_angle(text, axis) for text in cells.iloc[others].tolist()]
    return degrees


def _angle(text: str, axis: Axis) -> float:
    if len(text) > LONGEST:
        return np.nan
    match = _ANGLE.fullmatch(_with_plain_marks(text))
    if not match:
        return np.nan
    before, sign, *written, after = match.groups()
    parts = [part for part in written if part]  # degrees, and perhaps minutes and seconds
    if before and after:
        return np.nan
    if any("." in part for part in parts[:-1]):  # only the last part may have decimals
        return np.nan
    # 60 seconds is a common result of rounding.
    if any(float(part) > 60 for part in parts[1:]):
        return np.nan
    degrees = sum(float(part) / 60**place for place, part in enumerate(parts))
    return float(_direction(sign, before or after, axis) * degrees)


def _direction(sign: str, hemisphere: str | None, axis: Axis) -> float:
    """1 or -1. NaN for a hemisphere that the axis lacks, or that the sign contradicts."""
    by_sign = -1 if sign == "-" else 1
    if not hemisphere:
        return by_sign
    by_hemisphere = HEMISPHERES[axis].get(hemisphere)
    if by_hemisphere is None or (sign and by_sign != by_hemisphere):
        return np.nan
    return by_hemisphere


def _with_plain_marks(text: str) -> str:
    """In lower case, with single spaces, and with the marks that `_ANGLE` knows."""
    text = unicodedata.normalize("NFKC", text.translate(_MARKS)).replace("''", '"')
    text = _LETTERED_DEGREES.sub(r"\1°", " ".join(text.lower().split()))
    text, minutes = _LETTERED_MINUTES.subn("'", text)
    # After "m", an "s" is seconds, not south.
    return _LETTERED_SECONDS.sub('"', text, count=1) if minutes else text
