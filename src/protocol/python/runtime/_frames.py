"""The fields of frames that were made with `struct`, in a build that wants them."""
import enum
import json
import re
import struct

import _nodes

REMEMBERED = 256


def pack(names: tuple, function, *args):
    """Stands in for each call of something named `pack`. `names` are its arguments in the source."""
    packed = function(*args)
    owner = getattr(function, "__self__", None)
    if function is struct.pack:
        layout, names, args = args[0], names[1:], args[1:]
    elif type(owner) is struct.Struct:
        layout = owner.format
    else:
        return packed
    known = _nodes.running.packed
    if packed and type(layout) is str and len(names) == len(args):
        known.pop(packed, None)
        known[packed] = layout, names, args
        if len(known) > REMEMBERED:
            del known[next(iter(known))]
    return packed


def _fields(layout: str, names: tuple, values: tuple, start: int) -> list[dict]:
    order = layout[0] if layout[0] in "@=<>!" else "@"
    fields, before, items = [], order, zip(names, values)
    for count, code in re.findall(r"(\d*)([a-zA-Z?])", layout):
        for item in [count + code] if code in "spx" else [code] * int(count or 1):
            before += item
            if code == "x":
                continue
            name, value = next(items)
            size = struct.calcsize(order + item)
            field = {"name": name, "offset": start + struct.calcsize(before) - size, "size": size}
            if code in "sp":
                field |= {"text": f"{size} bytes", "encoding": "bytes"}
            elif isinstance(value, enum.Enum):
                field["text"] = value._name_ or ""
            else:
                field["text"] = repr(value) if type(value) in (int, float, bool, bytes) else "?"
            # An encoding says how to read little-endian bytes.
            if code in "bBhHiIlLqQ" and (size == 1 or order not in ">!"):
                plain = "signed" if code.islower() else "unsigned"
                field["encoding"] = "named" if isinstance(value, enum.Enum) else plain
            fields.append(field)
    return fields


def fields_of(frame: bytes) -> str:
    """Those of the longest packing that the frame starts with, and so on for what follows that."""
    known, fields, at = _nodes.running.packed, [], 0
    while found := max((each for each in known if frame.startswith(each, at)), key=len, default=None):
        # After the first, a byte or two could match by chance.
        if at > 0 and len(found) < 4 and at + len(found) < len(frame):
            break
        fields += _fields(*known[found], at)
        at += len(found)
    return json.dumps(fields) if fields else ""
