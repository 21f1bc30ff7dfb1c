"""A node's variables. Only exact types are trusted, so none of a protocol's code is run."""
import array
import collections
import enum
import itertools
import json
import marshal
import types
import zlib

import _nodes

PLAIN = (int, float, bool, complex, str, range, types.NoneType)
LISTS = (list, tuple, collections.deque, set, frozenset, array.array)
CODE = (type, types.ModuleType, types.FunctionType, types.BuiltinFunctionType, types.MethodType)
LONGEST_TEXT, BYTES_SHOWN = 200, 16
# By id, since hashing a class could run the code of its metaclass.
ATOMS = {id(kind) for kind in (int, float, bool, complex, str, bytes, bytearray, types.NoneType)}
# Later versions of marshal's format depend on how often a value is referred to.
MARSHAL_VERSION = 2

# What the present look has reached, by id.
_reached = {}
# By the same ids, the parts that `contents_of` could not put in its checksum.
_inner = {}


def _base(value, bases):
    return next((base for base in bases if issubclass(type(value), base)), None)


def _attributes(value) -> dict:
    found = {}
    for owner in reversed(type.__dict__["__mro__"].__get__(type(value))):
        for name, slot in type.__dict__["__dict__"].__get__(owner).items():
            is_dict = name == "__dict__" and type(slot) is types.GetSetDescriptorType
            if is_dict or type(slot) is types.MemberDescriptorType:
                try:
                    found |= slot.__get__(value) if is_dict else {name: slot.__get__(value)}
                except AttributeError:
                    pass
    return found


def _code_text(value) -> str:
    """Names are read through the base types, since a metaclass or a module may intercept them."""
    while type(value) is types.MethodType:
        value = value.__func__
    base = _base(value, CODE)
    if base is types.ModuleType:
        name = dict.get(vars(base)["__dict__"].__get__(value), "__name__")
    elif base:
        name = vars(base)["__name__"].__get__(value)
    else:
        # A method may be made of any callable object.
        name = vars(type)["__name__"].__get__(type(value))
    name = str.__str__(name) if _base(name, [str]) else "?"
    return f"class {name}" if base is type else f"module {name}" if base is types.ModuleType else f"{name}()"


def _text(value) -> str | None:
    if _base(value, [enum.Enum]):
        return f"{type(value).__name__}.{_attributes(value).get('_name_')}"
    if base := _base(value, (bool, *PLAIN)):
        return "a huge int" if base is int and int.bit_length(value) > 600 else base.__repr__(value)[:LONGEST_TEXT]
    if base := _base(value, (bytes, bytearray)):
        head = base.__getitem__(value, slice(BYTES_SHOWN + 1))
        return f"<{head[:BYTES_SHOWN].hex(' ')}{' …' if len(head) > BYTES_SHOWN else ''}>"
    return _code_text(value)[:LONGEST_TEXT] if _base(value, CODE) else None


def _checksum(atoms) -> int:
    return zlib.crc32(marshal.dumps(atoms, MARSHAL_VERSION))


def _unshown(value) -> list[str]:
    """What stands for the whole value, if its text may not."""
    if type(value) is types.MethodType:
        value = value.__func__
    if type(value) is types.FunctionType or type(value) is type:
        return [value.__qualname__]
    base = _base(value, (str, bytes, bytearray, int))
    if base is int:
        return [str(_checksum(int.__add__(value, 0)))] if int.bit_length(value) > 600 else []
    if base is str:
        return [str(zlib.crc32(str.encode(value, errors="surrogatepass")))] if str.__len__(value) > BYTES_SHOWN else []
    return [str(zlib.crc32(base.__getitem__(value, slice(None))))] if base and base.__len__(value) > BYTES_SHOWN else []


def _describe(value) -> list:
    """Its type and its text, and if it has parts their number, its id and whether they are a list."""
    name, text = type(value).__name__, _text(value)
    base = _base(value, (*LISTS, dict, bytes, bytearray))
    if base:
        name += f"({base.__len__(value)})"
    if text is not None:
        return [name, text, *_unshown(value)]
    _reached[id(value)] = value
    count = base.__len__(value) if base else len(_attributes(value))
    return [name, None, count, id(value), base in LISTS]


def parts_of(identity: int, start: int, count: int) -> str:
    """For each: its name, its step in a path, and its description."""
    value = _reached[identity]
    if base := _base(value, LISTS):
        parts = ((f"[{at}]", f"[{at}]", item) for at, item in enumerate(base.__iter__(value)))
    elif _base(value, [dict]):
        parts = ((name := _key(key), f"[{name}]", item) for key, item in dict.items(value))
    else:
        parts = ((str(name), f".{name}", item) for name, item in _attributes(value).items())
    wanted = itertools.islice(parts, start, start + count)
    return json.dumps([[name, step, _describe(item)] for name, step, item in wanted])


def _are_atoms(items) -> bool:
    return ATOMS.issuperset(map(id, map(type, items)))


def _is_flat(item) -> bool:
    kind = type(item)
    return id(kind) in ATOMS or (kind is tuple or kind is list) and _are_atoms(item)


def contents_of(identity: int, count: int) -> str:
    """A checksum of its plain parts and their places, how many others it has, and the first of those."""
    value = _reached[identity]
    base = _base(value, (*LISTS, dict))
    items = [*base.__iter__(value)] if base else []
    if base is dict:
        items += dict.values(value)
    if type(value) is not base:
        attributes = _attributes(value)
        items += (*attributes, *attributes.values())
    if _are_atoms(items):
        return f"[{_checksum(items)}, 0, []]"
    inner = _inner[identity] = [item for item in items if not _is_flat(item)]
    flat = [item if _is_flat(item) else ... for item in items]
    return f"[{_checksum(flat)}, {len(inner)}, {more_contents(identity, 0, count)}]"


def more_contents(identity: int, start: int, count: int) -> str:
    return json.dumps([_describe(item) for item in _inner[identity][start : start + count]])


def _key(key) -> str:
    if type(key) is tuple:
        return f"({', '.join(map(_key, key))})"
    return _text(key) or type(key).__name__


def look_at(number: int) -> str:
    """The attributes of the node's instance, then the variables of its modules."""
    _reached.clear()
    _inner.clear()
    node = _nodes.nodes.get(number)
    roots = list(_attributes(node.instance).items()) if node and node.instance is not None else []
    for module in node.modules.values() if node else []:
        roots += [
            (name, value)
            for name, value in vars(module).items()
            if not (name.startswith("__") or name.isupper() or name in _nodes.REPLACED)
            and not _base(value, CODE)
            and type(value).__module__ != "typing"
        ]
    return json.dumps([[str(name), str(name), _describe(value)] for name, value in roots])


def timers_of(number: int) -> str:
    timers = _nodes.nodes[number].timers.values() if number in _nodes.nodes else []
    return json.dumps([[timer, _describe(data)] for timer, data in timers if timer is not None])
