"""`open`, for the real files that a node's scope covers. Nothing is held back in a buffer."""
import io
import os

import _core

_open_inside = io.open
_ERRORS = {"NotFound": FileNotFoundError, "AlreadyExists": FileExistsError, "NotCapable": PermissionError}


def _checked(result):
    if type(result) is tuple:
        raise _ERRORS.get(result[0], OSError)(result[1])
    return result


class File(io.RawIOBase):
    _handle = None

    def __init__(self, name: str, mode: str) -> None:
        self.name, self.mode = name, mode
        self._handle = _checked(_core.open(name, mode))

    def readable(self):
        return "r" in self.mode or "+" in self.mode

    def writable(self):
        return "r" not in self.mode or "+" in self.mode

    def seekable(self):
        return True

    def readinto(self, buffer):
        data = _checked(_core.read(self._handle, len(buffer)))
        buffer[: len(data)] = data
        return len(data)

    def write(self, data):
        return _checked(_core.write(self._handle, bytes(data)))

    def seek(self, offset, whence=0):
        return _checked(_core.seek(self._handle, offset, whence))

    def close(self):
        if self._handle is not None:
            _core.close(self._handle)
        self._handle = None
        super().close()


def open(file, mode="r", buffering=-1, encoding=None, errors=None, newline=None, *others, **named):
    # The standard library is in the interpreter's own memory.
    if isinstance(file, int) or os.fsdecode(file).startswith("/lib/python3"):
        return _open_inside(file, mode, buffering, encoding, errors, newline, *others, **named)
    raw = File(os.fsdecode(file), mode)
    binary = raw if raw.writable() else io.BufferedReader(raw)
    if "b" in mode:
        return binary
    return io.TextIOWrapper(binary, encoding or "utf-8", errors, newline, write_through=True)
