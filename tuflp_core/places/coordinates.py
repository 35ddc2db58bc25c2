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
LONGEST = 64
_PLAIN = r"[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]{1,3})?"
_MARKS = str.maketrans(
    dict.fromkeys("º˚⁰*", "°")
    | dict.fromkeys("′’‘´`ʹʼ", "'")
    | dict.fromkeys("″”“ʺ¨˝", '"')
    | dict.fromkeys("−–—‐‑", "-")
    | {",": "."}
)
_NUMBER = r"([0-9]+(?:\.[0-9]+)?)"
_ANGLE = re.compile(
    rf"(?:([a-z]+)\.? ?)?([+-]?) ?{_NUMBER}"
    rf"(?:(?: ?[°:] ?|[ -]){_NUMBER}(?:(?: ?[':] ?|[ -]){_NUMBER}(?: ?\")?| ?')?| ?°)?"
    r"(?: ?([a-z]+)\.?)?"
)
_LETTERED = re.compile(rf"{_NUMBER} ?(?:degrees|deg|d)(?![a-z])")
_LETTERED_MINUTES = re.compile(r"(?<=[0-9]) ?(?:min|m)(?![a-z])")
_LETTERED_SECONDS = re.compile(r"(?<=[0-9]) ?(?:sec|s)(?=[nsewol]?(?![a-z]))")


def parse_coordinates(texts: Iterable[str], axis: Axis) -> Floats:
    """Signed degrees for each text; NaN where it is blank or is not a coordinate on this axis.

    Reads `-74.08`, `-74,08`, `74.08 W`, `O 74,08°`, `74°4'48"W`, `74 4 48 W`, `74:04:48W`,
    `74d 4m 48s W` and `74°4.8'W`. A point or comma is always the decimal sign. A latitude with
    E or W, or a minus sign with N or E, is not read. Ranges are left to the model.
    """
    cells = pd.Series(list(texts), dtype="str").fillna("").str.strip()
    is_plain = cells.str.fullmatch(_PLAIN).to_numpy(bool)
    degrees = np.full(len(cells), np.nan)
    degrees[is_plain] = cells[is_plain].str.replace(",", ".").astype(float)
    if others := where(~is_plain):
        degrees[others] = [_angle(text, axis) for text in cells.iloc[others].tolist()]
    return degrees


def _angle(text: str, axis: Axis) -> float:
    match = len(text) <= LONGEST and _ANGLE.fullmatch(_with_plain_marks(text))
    if not match:
        return np.nan
    before, sign, *written, after = match.groups()
    parts = [part for part in written if part]
    if (before and after) or any("." in part for part in parts[:-1]):
        return np.nan
    # 60 seconds is a common result of rounding.
    if any(float(part) > 60 for part in parts[1:]):
        return np.nan
    direction: int | None = -1 if sign == "-" else 1
    if hemisphere := before or after:
        direction = HEMISPHERES[axis].get(hemisphere)
    if direction is None or (sign and (sign == "-") != (direction < 0)):
        return np.nan
    return float(direction * sum(float(part) / 60**place for place, part in enumerate(parts)))


def _with_plain_marks(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.translate(_MARKS)).replace("''", '"')
    text = _LETTERED.sub(r"\1°", " ".join(text.lower().split()))
    text, minutes = _LETTERED_MINUTES.subn("'", text)
    # After "m", an "s" is seconds, not south.
    return _LETTERED_SECONDS.sub('"', text, count=1) if minutes else text
