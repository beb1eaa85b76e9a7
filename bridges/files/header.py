"""Finds the row of column names, below any title."""

from collections.abc import Sequence
from statistics import median_high

import bfcore

from ..cells import CellError, is_blank, is_heading, is_missing, read_cell
from .names import key, label
from .sheet import Merged, Row, Sheet

_SEARCHED = 200


def is_number(cell: object) -> bool:
    """Whether the cell is a number, though perhaps one with a doubtful comma."""
    try:
        return read_cell(cell, ".") is not None
    except CellError:
        return False


def find_header(sheet: Sheet, names: Sequence[str], number: int | None) -> Row:
    """The row of that number, or with those names, or that looks the part. Row 0 means none."""
    if number is not None:
        found = sheet.span(number, number)
        if number and not found:
            raise bfcore.InputError(f"Row {number} is empty, so it cannot be the --header-row.")
        return sheet.rows[found[0]] if number else Row(0, [])
    rows = sheet.rows[:_SEARCHED]
    # A row of data could match names such as 1 and 2.
    if not all(map(is_number, names)):
        wanted = set(map(key, names))
        for row in rows:
            if wanted <= set(map(key, row.cells)):
                return row
    return _by_its_look(rows)


def _by_its_look(rows: list[Row]) -> Row:
    """The first of the widest rows of text above the data, or a later one after an empty row."""
    usual = max(2, median_high(len(row.cells) for row in rows))
    best, best_width, previous = Row(0, []), 0, 0
    for row in rows:
        filled = [c.value if isinstance(c, Merged) else c for c in row.cells if not is_blank(c)]
        width = min(len(row.cells), usual)
        numbers = sum(map(is_number, filled))
        if numbers and (width == usual or best_width == usual):
            break
        if (
            len(filled) > 1
            and not numbers
            and all(label(cell) and not is_missing(cell) for cell in filled)
            and (width > best_width or (width == best_width and row.number > previous + 1))
            and any(is_heading(cell) or label(cell)[0].isdigit() for cell in filled)
        ):
            best, best_width = row, width
        previous = row.number
    return best
