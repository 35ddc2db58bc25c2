"""Numbers as people write them, read both ways: with a decimal point and with a decimal comma."""

import re
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from tuflp_core.io.language.vocabulary import meaning
from tuflp_core.model.arrays import Bools, Floats

NUMBER = r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
STYLES = ("point", "comma")
# What may part thousands in either style: spaces of several widths, and the Swiss apostrophe.
GROUP_MARKS = "[ \xa0\u202f\u2009'’]"
SPACED = rf"^[+-]?\d{{1,3}}(?:{GROUP_MARKS}\d{{3}})+(?:[.,]\d+)?$"
BARE = r"^[+-]?[\d.,]*(?:[eE][+-]?\d+)?$"
# A number with something around it, as in -$1,200 or 35 kg. That something is its affix.
DRESSED = r"^(?P<sign>[+-]?)(?P<before>[^\d.,+-]*)(?P<bare>.*\d)(?P<after>\D*)$"
AFFIX = r"(?:[^\W_]|[\s$€£¥₹/.·-])*"
UNIT_CONCEPTS = {"unit", "cost", "quantity", "distance", "haul", "period"}
ACCOUNTING_ZERO = r"^(?:R?\$|[€£])\s*-$|^-\s*€$"  # Excel's accounting format shows 0 as a dash


@dataclass(frozen=True)
class Figures:
    """A column's value in each style, NaN where it has none, and the unit written in each cell."""

    point: Floats
    comma: Floats
    affix: pd.Series

    def __getitem__(self, kept: Bools) -> "Figures":
        return Figures(self.point[kept], self.comma[kept], self.affix[kept])

    @property
    def is_ambiguous(self) -> Bools:
        """Where both styles give a value, and the two differ. NaN is neither less nor more."""
        return np.asarray((self.point < self.comma) | (self.point > self.comma))

    @property
    def styles(self) -> set[str]:
        """Those in which alone some cell can be read."""
        has_point_value = ~np.isnan(self.point)
        has_comma_value = ~np.isnan(self.comma)
        shown = set()
        if (has_point_value & ~has_comma_value).any():
            shown.add("point")
        if (has_comma_value & ~has_point_value).any():
            shown.add("comma")
        return shown

    def values(self, style: str) -> Floats:
        """`style` decides the ambiguous cells only."""
        first, second = (self.comma, self.point) if style == "comma" else (self.point, self.comma)
        return np.where(np.isnan(first), second, first)


def figures(cells: pd.Series, is_exact: Bools | None = None) -> Figures:
    """Correctly rounded, so that what we write reads back bit for bit.

    `is_exact` marks the cells that a workbook holds as numbers, which have no style.
    """
    text = pa.chunked_array(pa.array(cells, pa.large_string())).combine_chunks()
    affix = np.full(len(text), "", object)
    is_dressed = ~_matches(text, BARE)
    if is_dressed.any():
        bare, affix[is_dressed] = _undressed(text.filter(is_dressed))
        text = pc.replace_with_mask(text, pa.array(is_dressed), bare)
    point = _values(text, decimal=".", group=",")
    comma = _values(text, decimal=",", group=".")
    if is_exact is not None:
        comma[is_exact] = point[is_exact]
    return Figures(point, comma, pd.Series(affix, dtype=object))


def _undressed(text: pa.Array) -> tuple[pa.Array, np.ndarray]:
    """Each number without its currency sign, unit and spaces; blank where it has other words."""
    text = pc.replace_substring_regex(pc.replace_substring(text, "−", "-"), ACCOUNTING_ZERO, "0")
    # The 3 of "12 m3" would pass for the end of the number.
    cubic = pc.replace_substring_regex(text, r"(\d\D*m)3$", r"\1³")
    parts = pc.extract_regex(cubic, DRESSED).flatten()
    sign, before, bare, after = (pd.Series(part, dtype="str").fillna("") for part in parts)
    affix = (before + " " + after).str.strip()
    is_unit = affix.isin([each for each in affix.unique() if _is_unit(each)])
    bare = sign + bare.str.strip()
    bare = bare.where(~bare.str.contains(SPACED), bare.str.replace(GROUP_MARKS, "", regex=True))
    number = pa.chunked_array(pa.array(bare.where(is_unit, ""), pa.large_string()))
    return number.combine_chunks(), affix.where(is_unit, "").to_numpy(object)


def _is_unit(affix: str) -> bool:
    """Words that leave the number as it is. A scale, as in "5 k", or a minus sign would not."""
    if not affix:
        return True
    name = meaning(affix)
    is_plain = name.is_known or (bool(name.units) and not name.unknown)
    fits = is_plain and name.concepts <= UNIT_CONCEPTS and "scale" not in name.units
    has_no_sign = not affix.startswith("-") and not affix.endswith("-")
    return fits and has_no_sign and re.fullmatch(AFFIX, affix) is not None


def _values(text: pa.Array, decimal: str, group: str) -> Floats:
    """In one style. NaN where a cell does not fit it, as when a group is not of three digits."""
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{group}]\d{{3}})+"
    if group == ",":
        whole += r"|[1-9]\d?(?:,\d\d)+,\d{3}"  # lakhs, as in 12,34,567
    plain = rf"(?:\d+[{decimal}]?\d*|[{decimal}]\d+)(?:[eE][+-]?\d+)?"
    fits = _matches(text, rf"^[+-]?(?:{plain}|(?:{whole})(?:[{decimal}]\d+)?)$")
    digits = pc.replace_substring(pc.replace_substring(text.filter(fits), group, ""), decimal, ".")
    values = np.full(len(text), np.nan)
    values[fits] = digits.cast(pa.float64()).to_numpy()
    return values


def _matches(text: pa.Array, pattern: str) -> Bools:
    return np.asarray(pc.match_substring_regex(text, pattern), bool)
