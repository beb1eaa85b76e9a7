"""Runs in LibreOffice's own Python, which may be old and has no NumPy.

It reads the cells that a formula refers to, and asks the engine's process for the answer.
"""

from __future__ import annotations

import contextlib
import itertools
import json
import os
import re
import struct
import subprocess
import threading
import time
from typing import Any

import unohelper
from com.sun.star.sheet import XFunctionAccess
from com.sun.star.sheet.CellFlags import DATETIME

FORMAT = 1
FORMATS_PER_LOCALE = 10000  # The first of each is General, which shows FALSE as a word.
LARGE_RANGE = 4096
RETRY_SECONDS = 10
ERROR_CODES = {
    "#NUM!": 503,
    "#VALUE!": 519,
    "#NULL!": 521,
    "#REF!": 524,
    "#NAME?": 525,
    "#DIV/0!": 532,
    "#N/A": 32767,
}
ERROR_NAMES = {code: name for name, code in ERROR_CODES.items()}


class Engine:
    """One process for all formulas: a line of JSON each way. It ends when its input closes."""

    def __init__(self) -> None:
        self.process: Any = None
        self.lock = threading.Lock()
        self.retry_at = 0.0

    def ask(self, request: dict) -> dict:
        line = json.dumps(request).encode("ascii") + b"\n"
        with self.lock:
            if time.monotonic() >= self.retry_at:
                for _ in range(2):  # If the process has died, a new one gets the same request.
                    try:
                        return self.exchange(line)
                    except (OSError, ValueError, KeyError):
                        self.stop()
                self.retry_at = time.monotonic() + RETRY_SECONDS  # Not again for every cell.
        return {"failure": "its Python did not start"}

    def exchange(self, line: bytes) -> dict:
        if self.process is None:
            self.start()
        self.process.stdin.write(line)
        self.process.stdin.flush()
        while True:  # A start-up script of that Python may print lines of its own.
            reply = self.process.stdout.readline()
            if not reply or reply.startswith(b'{"'):
                return json.loads(reply)

    def start(self) -> None:
        with open(os.path.join(os.path.dirname(__file__), "settings.json"), "rb") as file:
            command = json.load(file)["command"]
        self.process = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "__PYVENV"))},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )

    def stop(self) -> None:
        process, self.process = self.process, None
        if process is not None:
            with contextlib.suppress(OSError), process:
                process.kill()


def edges(address: Any) -> tuple[int, int, int, int]:
    """Top, left, bottom and right, read once: each look into a UNO structure is slow."""
    return address.StartRow, address.StartColumn, address.EndRow, address.EndColumn


def used_part(area: Any, box: tuple) -> Any:
    """Without the empty rows and columns at its end: a whole column has a million."""
    top, left, bottom, right = box
    if (bottom - top + 1) * (right - left + 1) <= LARGE_RANGE:
        return area
    cursor = area.getSpreadsheet().createCursor()
    cursor.gotoEndOfUsedArea(False)
    _, _, last_row, last_column = edges(cursor.getRangeAddress())
    return area.getCellRangeByPosition(
        0, 0, max(0, min(last_column, right) - left), max(0, min(last_row, bottom) - top)
    )


def positions(address: Any, box: tuple) -> Any:
    """The row and column of each cell at that address, counted from the corner of `box`."""
    top, left, bottom, right = edges(address)
    return itertools.product(
        range(top - box[0], bottom - box[0] + 1), range(left - box[1], right - box[1] + 1)
    )


def mark_logicals(area: Any, box: tuple, rows: list) -> None:
    """Calc keeps TRUE as a 1 that is shown as a word. One cell speaks for all of its format."""
    for part in area.getCellFormatRanges():
        suspects = [
            (r, c) for r, c in positions(part.getRangeAddress(), box) if rows[r][c] in (0, 1)
        ]
        if suspects and area.getCellByPosition(*suspects[0][::-1]).getString().isalpha():
            for r, c in suspects:
                rows[r][c] = bool(rows[r][c])


def lacks_else(formula: str) -> bool:
    """Whether the formula is an IF that gives FALSE when its test fails."""
    formula = re.sub(r'"[^"]*"', "", formula).replace("FALSE()", "FALSE")
    outer = re.fullmatch(r"=IF\((.*)\)", formula)
    if not outer:
        return False
    inside, count = outer[1], 1
    while count:
        inside, count = re.subn(r"\([^()]*\)", "", inside)
    return "(" not in inside and inside.split(";")[2:] in ([], ["FALSE"])


def mark_formatted_logicals(area: Any, rows: list) -> None:
    """Under a number format, Calc cannot tell FALSE from 0. Only the formula is left to go by."""
    for r, formulas in enumerate(area.getFormulaArray()):
        for c, formula in enumerate(formulas):
            if formula in ("=TRUE()", "=FALSE()"):
                rows[r][c] = formula == "=TRUE()"
            elif (
                rows[r][c] == 0
                and rows[r][c] is not False
                and lacks_else(formula)
                and area.getCellByPosition(c, r).NumberFormat % FORMATS_PER_LOCALE
            ):
                rows[r][c] = "0 or FALSE, from an IF that needs a third argument"


def read_range(area: Any) -> dict:
    box = edges(area.getRangeAddress())
    area = used_part(area, box)
    rows = [list(row) for row in area.getDataArray()]
    if any(value in (0, 1) for row in rows for value in row):
        mark_logicals(area, box, rows)
        mark_formatted_logicals(area, rows)
    for part in area.queryContentCells(DATETIME).getRangeAddresses():
        for r, c in positions(part, box):
            rows[r][c] = {"date": rows[r][c]}
    for r, row in enumerate(rows):
        if None in row:  # An error. The first is enough to fail the formula.
            code = area.getCellByPosition(row.index(None), r).getError()
            error = {"error": ERROR_NAMES.get(code, f"Err:{code}")}
            rows = [*rows[:r], [error if value is None else value for value in row]]
            break
    return {"rows": rows, "box": [edge + 1 for edge in box]}


def packed(argument: Any) -> Any:
    if argument is None or isinstance(argument, (str, int, float)):
        return argument
    if isinstance(argument, tuple):  # In a calculated array, an error is a NaN.
        error = {"error": "#VALUE!"}
        return {"rows": [[v if v == v else error for v in row] for row in argument]}
    return read_range(argument.getCellRange())


def cell_value(value: Any) -> Any:
    """Calc reads a NaN that carries an error's code as that error."""
    if isinstance(value, list):
        return tuple(cell_value(item) for item in value)
    if value in ERROR_CODES:
        return struct.unpack("<d", struct.pack("<Q", 0x7FF8 << 48 | ERROR_CODES[value]))[0]
    return value


def unavailable(cause: str, rows: int, columns: int) -> Any:
    """Errors in the result's usual shape, and a sentence where there is room for one."""
    sentence = f"bfcore cannot run ({cause}). Close LibreOffice and run: bfcore install libreoffice"
    grid = [["#N/A"] * columns for _ in range(rows)]
    if rows > 1:
        grid[0][0] = sentence
    return "#N/A" if columns == 1 else grid or sentence


ENGINE = Engine()


class Service(unohelper.Base, XFunctionAccess):
    def __init__(self, context: object) -> None:
        pass

    def callFunction(self, name: str, given: tuple) -> Any:
        rows, columns, half, arguments = given
        request = {"format": FORMAT, "function": name, "decimal": half[1]}
        reply = ENGINE.ask({**request, "arguments": [packed(item) for item in arguments]})
        if "failure" in reply:
            return cell_value(unavailable(reply["failure"], rows, columns))
        return cell_value(reply["result"])


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(Service, "bfcore.Service", ())
