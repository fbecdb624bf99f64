"""Lets Ctrl-C through during a call into the library.

Python handles signals only on its main thread, and only between calls. So the main thread hands the call to a worker
and waits. When a handler raises, the worker is cancelled and left to end alone; it holds on to the call's arrays
until then.

The handover takes far longer than a shot does. So a call that is expected to be brief is made directly, and the library
gives up on it after a tenth of a second; only then does it start again on the worker.
"""

from __future__ import annotations

import contextlib
import sys
import threading
from queue import Empty, SimpleQueue
from typing import Any, Callable, TypeVar, Union

from ._library import Cancelled, Handle, Library

T = TypeVar("T")
Cancellation = Union[Handle, int, None]
Task = Callable[[Cancellation], T]

# The cancellation that makes a call brief.
_BRIEF = -1

# A signal does not end a wait on every system, nor when it arrives at another thread.
_POLL_SECONDS = 0.1


class _Worker:
    def __init__(self, library: Library) -> None:
        self.cancellation = Handle(library, "new_cancellation")
        self._tasks: SimpleQueue[Task[Any] | None] = SimpleQueue()
        self._outcomes: SimpleQueue[tuple[Any, BaseException | None]] = SimpleQueue()
        threading.Thread(target=self._serve, name="demdec", daemon=True).start()

    def run(self, task: Task[T]) -> tuple[T, BaseException | None]:
        self._tasks.put(task)
        while True:
            try:
                return self._outcomes.get(timeout=_POLL_SECONDS)
            except Empty:
                continue

    def abandon(self) -> None:
        self.cancellation.library.call("cancel", self.cancellation)
        self._tasks.put(None)

    def _serve(self) -> None:
        while task := self._tasks.get():
            try:
                self._outcomes.put((task(self.cancellation), None))
            except BaseException as failure:
                self._outcomes.put((None, failure))
            del task


_idle: dict[Library, _Worker] = {}


def run(library: Library, task: Task[T], brief: bool = False) -> T:
    """Runs a task, giving it the cancellation that an interrupt triggers, if this thread can be interrupted."""
    # While the interpreter shuts down, a worker would never get to run.
    if threading.current_thread() is not threading.main_thread() or sys.is_finalizing():
        return task(None)
    if brief:
        with contextlib.suppress(Cancelled):
            return task(_BRIEF)

    worker = _idle.pop(library, None) or _Worker(library)
    try:
        result, failure = worker.run(task)
    except BaseException:
        worker.abandon()
        raise
    _idle[library] = worker
    if failure is not None:
        raise failure
    return result
