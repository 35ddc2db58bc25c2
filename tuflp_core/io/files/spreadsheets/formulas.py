"""Which formulas were never calculated.

A spreadsheet program saves each formula with its result, and the result is all that we read. A
script cannot calculate, so it saves no result, or a 0 in its place.
"""

import ast
import math
import operator
import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_cell_to_rowcol

from tuflp_core.io.files.spreadsheets.content import Area, Cell, Content

ARITHMETIC = re.compile(r"[A-Z0-9.+\-*/() ]{1,200}")
REFERENCE = re.compile(r"[A-Z]{1,3}[1-9][0-9]*")
OPERATIONS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
CANCELLATION = 1e-12  # spreadsheets take 0.3 - 0.1 - 0.2 for 0, though in binary it is not


class Formula(NamedTuple):
    """One that is saved with no result, or with 0. `text` is blank where it repeats another's."""

    cell: Cell
    text: str
    has_result: bool


def mark_uncalculated(
    content: Content, formulas: Sequence[Formula], arrays: Sequence[Area], is_from_script: bool
) -> None:
    """Fill in `content.uncalculated`. `arrays` are the areas that array formulas fill.

    A saved 0 stands if plain arithmetic bears it out, and falls if that contradicts it. Any other
    0 stands only if a spreadsheet program saved it.
    """
    unsure = {each.cell for each in formulas if is_from_script or not each.has_result}
    for formula in formulas:
        result = _result(formula.text, content, unsure) if formula.has_result else None
        if result == 0:
            unsure.discard(formula.cell)
        elif result is not None:
            unsure.add(formula.cell)
    rows, _ = content.row_counts()
    for area in arrays:  # only the first cell of an array has the formula
        first = area.top, area.left
        if is_from_script or first in unsure:
            others = (cell for cell in content.cells_in(area, rows) if cell != first)
            unsure.update(cell for cell in others if content.get(cell) in ("", 0))
    content.uncalculated = unsure


def _result(text: str, content: Content, unsure: set[Cell]) -> float | None:
    """Of + - * / on numbers and on cells of this sheet. None for any other formula."""

    def value(node: Any) -> float:
        match node:
            case ast.Constant(value=int(number) | float(number)):
                return float(number)
            case ast.Name(id=name) if REFERENCE.fullmatch(name):
                cell = xl_cell_to_rowcol(name)
                if cell not in unsure and type(found := content.get(cell)) in (int, float):
                    return float(found)  # type: ignore[arg-type]
            case ast.UnaryOp(op=ast.UAdd()):
                return value(node.operand)
            case ast.UnaryOp(op=ast.USub()):
                return -value(node.operand)
            case ast.BinOp(op=sign) if type(sign) in OPERATIONS:
                left, right = value(node.left), value(node.right)
                result = OPERATIONS[type(sign)](left, right)
                is_sum = isinstance(sign, ast.Add | ast.Sub)
                return 0.0 if is_sum and abs(result) <= CANCELLATION * abs(left) else result
        raise ValueError("not plain arithmetic")

    # Such arithmetic is Python's syntax too. It is only parsed, and never run.
    text = text.replace("$", "").strip().removeprefix("=")
    if not ARITHMETIC.fullmatch(text):
        return None
    try:
        result = value(ast.parse(text, mode="eval").body)
    except (SyntaxError, ValueError, ArithmeticError):
        return None
    return result if math.isfinite(result) else None
