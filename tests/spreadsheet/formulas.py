"""A formula and its cells, described for any host."""

import re
from dataclasses import dataclass

SKIP = object()  # The gap in F(a, , b).


@dataclass(frozen=True)
class Error:
    """A real error value, as opposed to text that spells one."""

    name: str


VALUE, NUM, NA = Error("#VALUE!"), Error("#NUM!"), Error("#N/A")


@dataclass(frozen=True)
class Cells:
    """A range. `whole` refers to it as A:A ("columns") or 1:1 ("rows") would."""

    rows: list
    whole: str | None = None


@dataclass(frozen=True)
class Constant:
    rows: list


def column(*values, whole=False):
    return Cells([[value] for value in values], "columns" if whole else None)


def row(*values, whole=False):
    return Cells([list(values)], "rows" if whole else None)


class Formula:
    def __init__(self, name, *arguments):
        self.name, self.arguments = name, arguments

    def placed(self):
        """The arguments, with each range given its own place: (argument, top, left, address).

        The first range starts at A1, and each of the others below and right of the last.
        """
        top = left = 1
        for argument in self.arguments:
            if not isinstance(argument, Cells):
                yield argument, None, None, None
                continue
            bottom, right = top + len(argument.rows) - 1, left + len(argument.rows[0]) - 1
            first, last = chr(64 + left), chr(64 + right)
            address = {"columns": f"{first}:{last}", "rows": f"{top}:{bottom}"}.get(
                argument.whole, f"{first}{top}:{last}{bottom}"
            )
            yield argument, top, left, address
            top, left = top if argument.whole == "columns" else bottom + 1, right + 1


class Saying:
    """Equal to any text in which the pattern is found."""

    def __init__(self, pattern):
        self.pattern = pattern

    def __eq__(self, text):
        return isinstance(text, str) and re.search(self.pattern, text) is not None

    def __repr__(self):
        return f"Saying({self.pattern!r})"
