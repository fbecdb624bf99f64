"""The decoder as sinter wants it."""

from __future__ import annotations

import numbers

import numpy as np
import sinter
import stim

from ._arrays import Bits
from ._decoder import Decoder
from ._recipes import Setting, settings_text


class SinterDecoder(sinter.Decoder):
    """A decoder for sinter's `custom_decoders`.

    sinter tells statistics apart by a decoder's name, so give each combination of arguments a name of its own.

    Args:
        preset: `fast`, `accurate` or `paper`.
        min_gap: Discard the shots whose `Result.gap` is below this.
        settings: As for `Decoder.from_dem`.

    Raises:
        ValueError: An argument is wrong.
    """

    def __init__(self, preset: str = "fast", *, min_gap: float | None = None, **settings: Setting) -> None:
        # A mistake shows here, and not later in every worker.
        settings_text(preset, settings)
        if min_gap is not None and not (isinstance(min_gap, numbers.Real) and min_gap >= 0):
            raise ValueError(f"min_gap must be a number of at least 0, not {min_gap!r}.")
        if min_gap is not None and preset == "paper":
            raise ValueError("The paper preset finds no gap, so min_gap would discard nothing.")
        self._preset, self._min_gap, self._settings = preset, min_gap, settings

    def compile_decoder_for_dem(self, *, dem: stim.DetectorErrorModel) -> sinter.CompiledDecoder:
        """Builds the decoder for one of sinter's tasks."""
        return _CompiledDecoder(Decoder.from_dem(dem, self._preset, **self._settings), self._min_gap)


class _CompiledDecoder(sinter.CompiledDecoder):
    def __init__(self, decoder: Decoder, min_gap: float | None) -> None:
        self._decoder, self._min_gap = decoder, min_gap

    def decode_shots_bit_packed(self, *, bit_packed_detection_event_data: Bits) -> Bits:
        # sinter gives each worker one core, and discards a shot whose prediction has a last, extra byte set.
        predictions, gaps = self._decoder.decode_batch(
            bit_packed_detection_event_data,
            bit_packed_shots=True, bit_packed_predictions=True, return_gaps=True, threads=1)
        return predictions if self._min_gap is None else np.column_stack((predictions, gaps < self._min_gap))
