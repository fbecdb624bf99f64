"""Lets the command run decoders that live in the calling process, such as those defined in a notebook.

They never leave it, so they need not pickle. The command's embedded Python loads stand-ins from this module, and each
call of a stand-in crosses a socket to the `Host`.
"""

from __future__ import annotations

import contextlib
import os
import socket
import threading
import time
import traceback
import weakref
from multiprocessing.connection import Connection
from typing import Any, Callable, Mapping, NamedTuple

from . import _identities

_VARIABLE = "DEMDEC_GUESTS"


class Request(NamedTuple):
    """A call of a method of one of the host's objects, and the objects that are no longer needed."""

    target: str | int
    method: str
    arguments: dict[str, Any]
    released: list[int]


class Reply(NamedTuple):
    value: Any = None
    seconds: float = 0
    failure: str | None = None


class Host:
    """The calling process's end. With no guests it does nothing."""

    def __init__(self, guests: Mapping[str, Any]) -> None:
        self.failure: Exception | None = None
        self.flags: dict[str, str] = {}
        self.environment: dict[str, str] = {}
        self.descriptors: list[int] = []
        self._objects: dict[str | int, Any] = {name: guest for name, guest in guests.items()}
        self._compilations = 0
        self._sockets: list[socket.socket] = []
        if guests:
            self._settings = {name: _identities.with_code(guest) for name, guest in guests.items()}
            self._sockets = [*socket.socketpair()]
            for end in self._sockets:
                end.setblocking(True)  # Whatever default timeout the program has set.
            self.descriptors = [self._sockets[1].fileno()]
            self.environment = {_VARIABLE: str(self.descriptors[0])}
            self.flags = {"custom_decoders_module_function": f"{__name__}:{stand_ins.__name__}"}

    def __enter__(self) -> Host:
        return self

    def __exit__(self, *_: object) -> None:
        self.hang_up()

    def listen(self, deliver: Callable[[Request], None]) -> None:
        """Once the command has its end, passes on its requests from another thread."""
        if self._sockets:
            self._sockets.pop().close()
            self._replies, requests = (Connection(self._sockets[0].dup().detach()) for _ in range(2))
            threading.Thread(target=self._receive, args=(requests, deliver), name="demdec", daemon=True).start()

    def answer(self, request: Request) -> None:
        for key in request.released:
            del self._objects[key]
        try:
            reply = self._run(self._objects[request.target], request)
        except Exception as error:
            self.failure = self.failure or error
            reply = Reply(failure=_cause(error))
        with contextlib.suppress(OSError):
            self._replies.send(reply)

    def hang_up(self) -> None:
        """Fails any call of a stand-in, so that the command does not wait for it."""
        while self._sockets:
            with self._sockets.pop() as end, contextlib.suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)

    def _receive(self, requests: Connection, deliver: Callable[[Request], None]) -> None:
        with requests, contextlib.suppress(EOFError, OSError):
            requests.send(self._settings)
            while True:
                deliver(requests.recv())

    def _run(self, target: Any, request: Request) -> Reply:
        if request.method == "compile_decoder_for_dem":
            return Reply(self._compile(target, request.arguments))
        started = time.perf_counter()
        value = getattr(target, request.method)(**request.arguments)
        seconds = time.perf_counter() - started
        if request.method == "decode_via_files":
            return Reply()
        import numpy as np

        # The command says what is wrong with an array. Anything else might not pickle.
        if isinstance(value, np.ndarray) and not value.dtype.hasobject:
            return Reply(np.asarray(value), seconds)
        return Reply(failure=f"it returned {type(value).__name__}, where an array of bit-packed uint8 belongs.")

    def _compile(self, decoder: Any, arguments: dict[str, Any]) -> int | None:
        """The key of the compiled decoder; None for one that decodes only through files."""
        with contextlib.suppress(NotImplementedError):
            if hasattr(decoder, "compile_decoder_for_dem"):
                self._compilations += 1
                self._objects[self._compilations] = decoder.compile_decoder_for_dem(**arguments)
                return self._compilations
        return None


def _cause(error: Exception) -> str:
    place = traceback.extract_tb(error.__traceback__)[-1]
    return f"{type(error).__name__}: {' '.join(str(error).split()).rstrip('.')} (in {place.name}, line {place.lineno})."


def stand_ins() -> dict[str, _Decoder]:
    """The command's end. It makes all its calls on one thread."""
    line = _Line(Connection(int(os.environ[_VARIABLE])))
    return {name: _Decoder(line, name, settings) for name, settings in line.connection.recv().items()}


class _GuestFailed(Exception):
    def __init__(self, cause: str) -> None:
        self.demdec_cause = cause


class _Line:
    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self.released: list[int] = []

    def call(self, target: str | int, method: str, arguments: dict[str, Any]) -> Reply:
        released = [self.released.pop() for _ in range(len(self.released))]
        self.connection.send(Request(target, method, arguments, released))
        reply: Reply = self.connection.recv()
        if reply.failure is not None:
            raise _GuestFailed(reply.failure)
        return reply


class _Decoder:
    def __init__(self, line: _Line, name: str, settings: str) -> None:
        self._line, self._name, self._settings = line, name, settings

    def demdec_settings(self) -> str:
        return self._settings

    def compile_decoder_for_dem(self, **arguments: Any) -> _CompiledDecoder:
        key = self._line.call(self._name, "compile_decoder_for_dem", arguments).value
        if key is None:
            raise NotImplementedError
        return _CompiledDecoder(self._line, key)

    def decode_via_files(self, **arguments: Any) -> None:
        self._line.call(self._name, "decode_via_files", arguments)


class _CompiledDecoder:
    def __init__(self, line: _Line, key: int) -> None:
        self._line, self._key = line, key
        weakref.finalize(self, line.released.append, key)

    def decode_shots_bit_packed(self, **arguments: Any) -> Any:
        started = time.perf_counter()
        reply = self._line.call(self._key, "decode_shots_bit_packed", arguments)
        self.demdec_transit = time.perf_counter() - started - reply.seconds
        return reply.value
