"""Messages to and from R, in the part of R's own serialization format that they need.

Bytes cross both transports unchanged, whereas each converts numbers and missing values in its own
way. This format costs R one call in each direction. It is version 2 in native byte order, as "R
Internals" describes it under "Serialization Formats".

A message is a list with no attributes: the fields' names, then their values. A value is NULL, a
double vector or a character vector. R has no scalars, so a vector of one is read as a scalar.
"""

import struct
from collections.abc import Mapping
from typing import Any

import numpy as np

_NULL, _TEXT, _DOUBLES, _TEXTS, _LIST = 254, 9, 14, 16, 19
_UTF8 = 8 << 12
_HEADER = b"B\n" + struct.pack("=iii", 2, 0x040000, 0x020300)  # Format, writer, oldest reader.
_INT = struct.Struct("=i")
_TYPE_AND_LENGTH = struct.Struct("=ii")
_SCALAR = struct.Struct("=iid")


def _read(data: bytes | bytearray, at: int) -> tuple[Any, int]:
    kind = _INT.unpack_from(data, at)[0] & 0xFF
    if kind == _NULL:
        return None, at + 4
    length = _INT.unpack_from(data, at + 4)[0]
    start = at + 8
    if length < 0:
        raise ValueError("a missing string or a vector of 2^31 elements or more")
    if kind == _TEXT:
        return data[start : start + length].decode(errors="replace"), start + length
    if kind == _DOUBLES:
        if length == 1:
            return _SCALAR.unpack_from(data, at)[2], start + 8
        # The copy is aligned, so that NumPy sums it exactly as it would any other array.
        values = np.frombuffer(data, float, length, start).copy()
        values[np.isnan(values)] = np.nan  # R's NA is a signalling NaN, which makes NumPy warn.
        return values, start + 8 * length
    if kind not in (_TEXTS, _LIST):
        raise ValueError(f"an R object of type {kind}")
    items = []
    for _ in range(length):
        item, start = _read(data, start)
        items.append(item)
    return items[0] if kind == _TEXTS and length == 1 else items, start


def decode(data: bytes | bytearray) -> dict[str, Any]:
    """The fields of a message from R."""
    (names, *values), _ = _read(data, len(_HEADER))
    return dict(zip([names] if isinstance(names, str) else names, values, strict=True))


def _write(value: Any) -> bytes:
    if value is None:
        return _INT.pack(_NULL)
    if isinstance(value, int | float):
        return _SCALAR.pack(_DOUBLES, 1, value)
    if isinstance(value, np.ndarray):
        return _TYPE_AND_LENGTH.pack(_DOUBLES, value.size) + value.astype(float).tobytes()
    texts = [text.encode() for text in ([value] if isinstance(value, str) else value)]
    return _TYPE_AND_LENGTH.pack(_TEXTS, len(texts)) + b"".join(
        [_TYPE_AND_LENGTH.pack(_TEXT | _UTF8, len(text)) + text for text in texts]
    )


def encode(fields: Mapping[str, Any]) -> bytearray:
    """A message for R. A value is None, a number, an array, a string or a sequence of strings."""
    start = _HEADER + _TYPE_AND_LENGTH.pack(_LIST, len(fields) + 1)
    return bytearray().join([start, _write(fields.keys()), *map(_write, fields.values())])
