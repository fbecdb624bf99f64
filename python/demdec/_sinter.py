"""The decoder as sinter wants it."""

from __future__ import annotations

import numbers
from pathlib import Path
from typing import Any, Sequence

import numpy as np
import sinter
import stim

from . import _library
from ._arrays import Bits, bytes_for, integers
from ._decoder import Decoder
from ._recipes import Setting, settings_text

# sinter gives each worker one core.
_PACKED_ON_ONE_THREAD: dict[str, Any] = dict(bit_packed_shots=True, bit_packed_predictions=True, threads=1)


class SinterDecoder(sinter.Decoder):
    """A decoder for sinter's `custom_decoders`.

    sinter tells statistics apart by a decoder's name, so give each combination of arguments a name of its own.

    Args:
        preset: `fast`, `accurate` or `paper`.
        min_gap: Discard the shots whose `Result.gap` is below this. Only collection can discard: sinter's functions
            that predict return a prediction for every shot.
        gap_observables: Judge by the gaps of these observables alone.
        settings: As for `Decoder.from_dem`, with `window` and `commit` among them.

    Raises:
        ValueError: An argument is wrong.
    """

    _gap_observables: list[int] | None = None

    def __init__(
        self, preset: str = "fast", *, min_gap: float | None = None, gap_observables: Sequence[int] | None = None,
        **settings: Setting,
    ) -> None:
        # A mistake shows here, and not later in every worker.
        settings_text(preset, settings)
        if min_gap is not None and not (isinstance(min_gap, numbers.Real) and min_gap >= 0):
            raise ValueError(f"min_gap must be a number of at least 0, not {min_gap!r}.")
        if min_gap is not None and preset == "paper":
            raise ValueError("The paper preset finds no gap, so min_gap would discard nothing.")
        if min_gap is not None and settings.get("window") is not None:
            raise ValueError("Windows find no gap, so min_gap would discard nothing.")
        if gap_observables is not None:
            if min_gap is None:
                raise ValueError("gap_observables needs min_gap.")
            self._gap_observables = integers(gap_observables, "gap_observables").tolist()
        self._preset, self._min_gap, self._settings = preset, min_gap, settings

    def __repr__(self) -> str:
        given: dict[str, Any] = {"min_gap": self._min_gap, "gap_observables": self._gap_observables, **self._settings}
        keywords = "".join(f", {name}={value!r}" for name, value in given.items() if value is not None)
        return f"demdec.SinterDecoder({self._preset!r}{keywords})"

    @property
    def revision(self) -> str:
        """Changes whenever the predictions do. Put it in a task's `json_metadata` to keep sinter's rows apart."""
        library = _library.current()
        library.call("revision")
        return library.reply()

    def compile_decoder_for_dem(self, *, dem: stim.DetectorErrorModel) -> sinter.CompiledDecoder:
        """Builds the decoder for one of sinter's tasks."""
        for wrong in set(self._gap_observables or ()) - set(range(dem.num_observables)):
            raise ValueError(f"gap_observables holds {wrong}, but the model has {dem.num_observables} observables.")
        return _CompiledDecoder(self._build(dem), self._min_gap, self._gap_observables)

    def decode_via_files(
        self, *, num_shots: int, num_dets: int, num_obs: int, dem_path: Path, dets_b8_in_path: Path,
        obs_predictions_b8_out_path: Path, tmp_dir: Path,
    ) -> None:
        """Predicts every shot of a file, whose format has no place for a discard."""
        width = bytes_for(num_dets)
        with open(dets_b8_in_path, "rb") as file:
            shots = np.frombuffer(file.read(num_shots * width), np.uint8).reshape(num_shots, width)
        predictions = self._build(Path(dem_path)).decode_batch(shots, **_PACKED_ON_ONE_THREAD)
        Path(obs_predictions_b8_out_path).write_bytes(predictions.tobytes())

    def _build(self, model: stim.DetectorErrorModel | Path) -> Decoder:
        return Decoder.from_dem(model, self._preset, **self._settings)


class _CompiledDecoder(sinter.CompiledDecoder):
    def __init__(self, decoder: Decoder, min_gap: float | None, gap_observables: list[int] | None) -> None:
        self._decoder, self._min_gap, self._gap_observables = decoder, min_gap, gap_observables

    def decode_shots_bit_packed(self, *, bit_packed_detection_event_data: Bits) -> Bits:
        decode, shots = self._decoder.decode_batch, bit_packed_detection_event_data
        if self._min_gap is None:
            predictions: Bits = decode(shots, **_PACKED_ON_ONE_THREAD)
            return predictions
        if self._gap_observables is None:
            predictions, gaps = decode(shots, return_gaps=True, **_PACKED_ON_ONE_THREAD)
        else:
            predictions, each = decode(shots, return_observable_gaps=True, **_PACKED_ON_ONE_THREAD)
            gaps = each[:, self._gap_observables].min(axis=1, initial=np.inf)
        # sinter discards a shot whose prediction has a last, extra byte set.
        return np.column_stack((predictions, gaps < self._min_gap))
