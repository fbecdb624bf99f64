"""A shot that is decoded while its rounds arrive."""

from __future__ import annotations

import ctypes
import operator

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _interrupts
from ._arrays import Bits
from ._library import Handle

# A push of more detectors than this is not expected to be brief.
_FEW_EVENTS = 10_000


class Stream:
    """Decodes one shot while its rounds arrive, each window as soon as it is complete.

    Make one with `Decoder.open_stream`. It ends with the model's last round, and with the prediction that the decoder
    makes for the whole shot. It belongs to one thread of one process.
    """

    def __init__(self, decoder: Handle, observables: int) -> None:
        self._stream = Handle(decoder.library, "open_stream", decoder)
        self._observables = (ctypes.c_uint8 * observables)()
        self._interrupted = False
        self.push([])

    def __repr__(self) -> str:
        rounds, taken, committed = self._count_rounds()
        return f"<demdec.Stream with {taken} of {rounds} rounds taken and {committed} committed>"

    @property
    def num_rounds(self) -> int:
        """The rounds in a shot."""
        return self._count_rounds()[0]

    @property
    def rounds_taken(self) -> int:
        """The rounds pushed so far."""
        return self._count_rounds()[1]

    @property
    def rounds_committed(self) -> int:
        """The first rounds, whose errors are settled."""
        return self._count_rounds()[2]

    @property
    def finished(self) -> bool:
        """Whether the last round has been decoded, so that `observables` is the prediction."""
        rounds, _, committed = self._count_rounds()
        return committed == rounds

    @property
    def observables(self) -> Bits:
        """1 for each observable that the errors committed so far flip."""
        return np.frombuffer(bytearray(self._observables), np.uint8)

    def detectors_of(self, round: int) -> NDArray[np.int64]:
        """The detectors of a round, counting from 0, in the order in which they are pushed."""
        if not 0 <= operator.index(round) < self.num_rounds:
            raise ValueError(f"round must be from 0 to {self.num_rounds - 1}, not {round}.")
        self._call("detectors_of", int(round))
        return np.array(self._stream.library.reply().split(), np.int64)

    def push(self, events: ArrayLike) -> Bits:
        """Takes 0 or 1 for each detector of the next round, or of the next few, and returns `observables`.

        Raises:
            ValueError: The events are not whole rounds of zeros and ones, which leaves the stream as it was; or the
                model cannot explain them, which ends it.
            KeyboardInterrupt: Ctrl-C, which ends it too.
        """
        given = _arrays.events(events)

        def task(cancellation: _interrupts.Cancellation) -> None:
            self._call("push", given, len(given), self._observables, cancellation)

        try:
            _interrupts.run(self._stream.library, task, brief=len(given) <= _FEW_EVENTS)
        except (ValueError, RuntimeError):
            raise
        except BaseException:
            # The work is cancelled, but may still be under way, or have ended just in time.
            self._interrupted = True
            raise
        return self.observables

    def _count_rounds(self) -> list[int]:
        counts = (ctypes.c_int * 3)()
        self._call("count_rounds", counts)
        return list(counts)

    def _call(self, export: str, *arguments: object) -> None:
        if self._stream.library.inherited:
            raise RuntimeError("This stream was opened before the process forked. Open another.")
        if self._interrupted:
            raise RuntimeError("A push into this stream was interrupted. Open another.")
        self._stream.library.call(export, self._stream, *arguments)
