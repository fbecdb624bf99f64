"""Loads the compiled decoder, and declares the C interface that src/DemDecoding.Native exports."""

from __future__ import annotations

import ctypes
import os
import shutil
import tempfile
import threading
import weakref
from ctypes import c_char_p, c_int, c_int64, c_void_p
from pathlib import Path
from typing import Any

from . import _processor

_HANDLE = _ARRAY = c_void_p
_MATRIX = [c_int, _ARRAY, _ARRAY]

# The parameters of each export that returns a status.
_EXPORTS: dict[str, list[Any]] = {
    "check": [c_char_p, c_int64, c_int64, c_int64, c_int64],
    "from_text": [c_char_p, c_char_p, c_char_p, c_int64, _ARRAY],
    "from_matrices": [c_char_p, c_int, _ARRAY, *_MATRIX, *_MATRIX, _ARRAY],
    "describe": [_HANDLE, _ARRAY],
    "revision": [],
    "error_priors": [_HANDLE, _ARRAY],
    "measure_matrices": [_HANDLE, _ARRAY],
    "to_matrices": [_HANDLE, _ARRAY, _ARRAY, _ARRAY, _ARRAY, _ARRAY],
    "decode_batch": [_HANDLE, _ARRAY, _HANDLE],
    "decode_detailed": [_HANDLE, _ARRAY, _ARRAY, _ARRAY, c_int, _HANDLE],
    "open_stream": [_HANDLE, _ARRAY],
    "push": [_HANDLE, _ARRAY, c_int, _ARRAY, _HANDLE],
    "count_rounds": [_HANDLE, _ARRAY],
    "detectors_of": [_HANDLE, c_int],
    "learn": [c_char_p, c_char_p, c_int64, _ARRAY, c_int64, c_int, _HANDLE],
    "new_cancellation": [_ARRAY],
    "cancel": [_HANDLE],
}


class Cancelled(Exception):
    """A call was stopped by its cancellation."""


_FAILURES = {1: ValueError, 2: MemoryError, 3: Cancelled}


class Library:
    """One loaded copy of the compiled decoder. Its calls release the GIL."""

    def __init__(self, instruction_set: str, path: str) -> None:
        self.instruction_set = instruction_set
        self.inherited = False
        self._exports = ctypes.CDLL(path)
        self._exports.demdec_reply.restype = c_char_p
        self._exports.demdec_release.argtypes = [_HANDLE]
        self._exports.demdec_release.restype = None
        for name, parameters in _EXPORTS.items():
            getattr(self._exports, f"demdec_{name}").argtypes = parameters
        # Declaring its parameters would double the cost of a call. They are a c_void_p, bytes, an array and two ints.
        self.try_decode = self._exports.demdec_try_decode
        self.vector_bits: int = self._exports.demdec_vector_bits()

    def call(self, name: str, *arguments: object) -> None:
        """Calls an export, and raises its failure."""
        status = getattr(self._exports, f"demdec_{name}")(*arguments)
        if status != 0:
            raise _FAILURES.get(status, RuntimeError)(self.reply())

    def reply(self) -> str:
        """The text that this thread's last call left."""
        text: bytes = self._exports.demdec_reply() or b""
        return text.decode()

    def release(self, handle: c_void_p) -> None:
        if not self.inherited:
            self._exports.demdec_release(handle)


class Handle:
    """An object inside a library, which lives as long as this does. It can be passed to the library's calls."""

    def __init__(self, library: Library, export: str, *arguments: object) -> None:
        self.library = library
        self.pointer = self._as_parameter_ = c_void_p()
        library.call(export, *arguments, ctypes.byref(self.pointer))
        weakref.finalize(self, library.release, self.pointer).atexit = False


_current: Library | None = None
_loading = threading.Lock()
_inherited = False


def current() -> Library:
    """This process's library, loaded on first use."""
    global _current
    with _loading:
        if _current is None:
            _current = _load()
        return _current


def instruction_set() -> str:
    """The instruction set of the library in use: `x86-64-v4` (AVX-512), `x86-64-v3` (AVX2) or `baseline`.

    It is the best that runs here, unless the environment variable `DEMDEC_INSTRUCTION_SET` names another.
    """
    return current().instruction_set


def vector_bits() -> int:
    """The width of the vectors that the library in use decodes with: 512, 256 or 128."""
    return current().vector_bits


def _load() -> Library:
    usable = _processor.usable()
    chosen = os.environ.get("DEMDEC_INSTRUCTION_SET") or usable[-1]
    if chosen not in usable:
        raise ValueError(f"DEMDEC_INSTRUCTION_SET is {chosen!r}, but this machine runs only {', '.join(usable)}.")
    path = _processor.library_path(chosen)
    if not path.is_file():
        raise FileNotFoundError(f"{path} is missing. Install demdec again or, in a checkout, run build_libraries.py.")
    return _load_copy(chosen, path) if _inherited else Library(chosen, str(path))


def _load_copy(instruction_set: str, path: Path) -> Library:
    """Loads afresh a library that this process has loaded already, which takes another file."""
    if not hasattr(os, "memfd_create"):
        with tempfile.TemporaryDirectory(prefix="demdec-") as folder:
            return Library(instruction_set, str(shutil.copy(path, folder)))
    with open(os.memfd_create(path.name), "wb", closefd=False) as copy:
        copy.write(path.read_bytes())
        name = f"/proc/{os.getpid()}/fd/{copy.fileno()}"
    return Library(instruction_set, name)


def _forget_after_fork() -> None:
    """A forked child has the library's memory but not its threads, so a call could wait for them forever."""
    global _current, _inherited, _loading
    _inherited = _inherited or _current is not None or _loading.locked()
    if _current is not None:
        _current.inherited = True
    _current, _loading = None, threading.Lock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_after_fork)
