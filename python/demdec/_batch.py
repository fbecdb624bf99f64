"""The arrays of one call on a batch."""

from __future__ import annotations

import ctypes
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import Bits, address, bytes_for
from ._interrupts import Cancellation
from ._library import Handle
from ._priors import ShotPriors

_ARRAYS = [
    "events", "predictions", "priors", "prior_mechanisms", "gaps", "observable_gaps", "weights", "corrections",
    "posteriors",
]


class _Request(ctypes.Structure):
    """The library's BatchRequest."""

    _fields_ = [
        *((name, ctypes.c_int64) for name in ("shots", "threads", "prior_count")),
        *((name, ctypes.c_void_p) for name in _ARRAYS),
    ]


class Batch:
    """Bit-packed shots and the places for their answers. It keeps them alive while the library works on them."""

    def __init__(self, events: Bits, observables: int, priors: ShotPriors) -> None:
        self.predictions: Bits = np.empty((len(events), bytes_for(observables)), np.uint8)
        self._prior_count = priors.width
        self._arrays: dict[str, NDArray[Any] | None] = dict(
            events=events, predictions=self.predictions, priors=priors.table, prior_mechanisms=priors.errors)

    def want(self, name: str, *width: int) -> NDArray[np.float64]:
        """Asks for a number, or a row of numbers, for each shot."""
        self._arrays[name] = table = np.empty((len(self.predictions), *width))
        return table

    def want_corrections(self, errors: int) -> Bits:
        self._arrays["corrections"] = table = np.empty((len(self.predictions), bytes_for(errors)), np.uint8)
        return table

    def decode(self, decoder: Handle, threads: int, cancellation: Cancellation) -> None:
        addresses = {name: address(array) for name, array in self._arrays.items()}
        request = _Request(len(self.predictions), threads, self._prior_count, **addresses)
        decoder.library.call("decode_batch", decoder, ctypes.byref(request), cancellation)
