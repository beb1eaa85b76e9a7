"""Rows among the data that are not data: units at the top, totals and footnotes at the bottom."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import filterfalse

from ..cells import is_blank, is_heading
from .header import is_number
from .names import key, label
from .sheet import Row

_WORD = (
    r"(?:mean|average|avg|median|(?:sub)?total|sum|st(?:an)?d(?:ard)?\.? ?dev(?:iation)?"
    r"|mittelwert|summe|moyenne|media|promedio|gemiddelde)s?"
)
_SUMMARY = re.compile(rf"^{_WORD}\b|\b{_WORD}\W*$")
# These may also be names of groups (SD is stable disease), so they count only beside the above.
_MINOR = re.compile(r"(?:n|s\.?d|s\.?e\.?m?|cv|min(?:imum)?|max(?:imum)?|count|var(?:iance)?)\W*")
# A total stands once, or once for each group. More often, "Total hip" is a group or an endpoint.
_MOST_REPEATS = 2
_LAST_ROWS = 5


def opening(row: Row) -> object:
    """The row's first filled cell."""
    return next(filterfalse(is_blank, row.cells))


def texts(row: Row) -> dict[int, str]:
    return {at: label(cell) for at, cell in enumerate(row.cells) if not is_blank(cell)}


def is_units(row: Row, below: Row) -> bool:
    """A row of units is all in brackets, or has text only where the next row has numbers."""
    found = texts(row)
    return all(
        text[:1] + text[-1:] in ("()", "[]") and not is_number(text[1:-1])
        for text in found.values()
    ) or all(
        (is_heading(text) or text == "%") and is_number(below.cell(at))
        for at, text in found.items()
    )


def footer_start(rows: Sequence[Row]) -> int:
    """Where the closing totals, and any footnotes after an empty row, begin."""
    start = len(rows)
    while start > 1 and (_is_summary(rows[start - 1]) or _is_prose(rows[start - 1])):
        start -= 1
    if start == len(rows):
        return start
    openings = [key(opening(row)) for row in rows]
    in_data, repeats = set(openings[:start]), Counter(openings[start:])
    for at in range(start, len(rows)):
        if openings[at] in in_data or repeats[openings[at]] > _MOST_REPEATS:
            start = at + 1
    has_total = any(map(_SUMMARY.search, openings[start:]))
    for at in range(start, len(rows)):
        if _is_summary(rows[at]):
            return at if has_total else len(rows)
        if rows[at].number > rows[at - 1].number + 1:
            return at
    return len(rows)


def stray_summary(rows: Sequence[Row], columns: Sequence[int]) -> tuple[Row, str] | None:
    """A row, with its label, that looks like a mean or total and has numbers in those columns."""
    openings = [cell if isinstance(cell := opening(row), str) else "" for row in rows]
    suspect = {
        text
        for text, count in Counter(openings).items()
        if count <= _MOST_REPEATS and not text.isdigit() and _SUMMARY.search(text.lower())
    }
    found = [(row, text) for row, text in zip(rows, openings, strict=True) if text in suspect]
    # A label on the right counts only near the end, and not if it is a column's usual content.
    if len(rows) > _LAST_ROWS:
        usual = {key(row.cells[-1]) for row in rows[-10 * _LAST_ROWS : -_LAST_ROWS]}
        for row in rows[-_LAST_ROWS:]:
            if re.fullmatch(_WORD, word := key(row.cells[-1])) and word not in usual:
                found.append((row, label(row.cells[-1])))
    return next((f for f in found if any(is_number(f[0].cell(at)) for at in columns)), None)


def _is_summary(row: Row) -> bool:
    word = key(opening(row))
    return bool(_SUMMARY.search(word) or _MINOR.fullmatch(word))


def _is_prose(row: Row) -> bool:
    """Whether the row is a line of prose, which commas may have cut in pieces."""
    first, *rest = texts(row).values()
    if is_number(first) or not all(map(is_heading, rest)):
        return False
    return first.count(" ") > 2 or (
        is_heading(first) and (":" in first or (" " in first and not rest))
    )
