"""Fits the standard library to a simulation, and has what the binding calls."""
import builtins
import gc
import io
import json
import random
import sys
import time

# So that the snapshot has them, and no run pays for compiling them.
import bisect, collections, copy, dataclasses, functools, heapq, itertools, math, struct, typing, zlib

import _core
import _files
import _frames
import _nodes
import denet
from _compiler import compile_module
from _looks import contents_of, look_at, more_contents, parts_of, timers_of
from _nodes import add_module, add_program, boot, dispatch

MOST_FRAMES = 12
UNAVAILABLE = {"js", "pyodide", "pyodide_js", "_pyodide", "ctypes", "_ctypes"}


class Refuser:
    @staticmethod
    def find_spec(name, path=None, target=None):
        if name in UNAVAILABLE:
            raise ModuleNotFoundError(f"No module named {name!r}", name=name)


class Output(io.TextIOBase):
    encoding = "utf-8"

    def __init__(self, emit) -> None:
        self._emit = emit

    def write(self, text: str) -> int:
        self._emit(str(text))
        return len(text)


def sleep(seconds):
    raise RuntimeError("a handler cannot wait, since simulated time stands still in it; start a timer")


def _own(frames) -> list[dict]:
    """Given frames and their lines, innermost first."""
    return [
        {"file": code.co_filename, "line": line} | ({} if code.co_name == "<module>" else {"function": code.co_qualname})
        for frame, line in frames
        if (code := frame.f_code).co_filename in _nodes.files
    ][:MOST_FRAMES]


def stack() -> str:
    frames, frame = [], sys._getframe()
    while frame:
        frames.append((frame, frame.f_lineno))
        frame = frame.f_back
    return _dumps(_own(frames))


def _text(error: BaseException) -> str:
    try:
        text = str(error)
    except Exception:
        text = ""
    if isinstance(error, ModuleNotFoundError):
        text += "; a protocol can import its own files and Python's standard library"
    return f"{type(error).__name__}: {text}" if text else type(error).__name__


def describe(error: BaseException) -> str:
    frames, step = [], error.__traceback__
    while step:
        frames.append((step.tb_frame, step.tb_lineno))
        step = step.tb_next
    fault = {"kind": "exception", "message": _text(error), "stack": _own(frames[::-1])}
    if isinstance(error, SystemExit):
        fault |= {"kind": "exit", "status": error.code if type(error.code) is int else int(bool(error.code))}
    elif isinstance(error, denet.CnetError):
        fault |= {"kind": "check", "code": str(error.code)}
    elif isinstance(error, AssertionError):
        fault |= {"kind": "assertion", "message": f"Assertion failed{': ' if error.args else ''}{error}"}
    elif isinstance(error, MemoryError):
        fault["kind"] = "limit"
    elif isinstance(error, _nodes.ProgramError):
        program = _nodes.running.program
        fault |= {"message": str(error), "stack": [{"file": program.sources[program.main][1]}]}
    return _dumps(fault)


_dumps = json.dumps
sys.meta_path[:0] = [_nodes.Importer, Refuser]
sys.stdin, sys.stdout, sys.stderr = io.StringIO(), Output(_core.print), Output(_core.complain)
sys.argv = ["denet"]
builtins.open = io.open = _files.open
time.sleep = sleep
_nodes.fields_of = _frames.fields_of
vars(builtins).update({name: getattr(denet, name) for name in denet.__all__})
vars(builtins).update(__denet_step__=_core.step, __denet_pack__=_frames.pack)
vars(builtins).update(__denet_pass__=lambda value, site: (_core.step(site), value)[1])
_shared = _nodes.NodeRandom()
for _name in random.__all__:
    if getattr(getattr(random, _name), "__self__", None) is random._inst:
        setattr(random, _name, getattr(_shared, _name))
gc.collect()
gc.freeze()
