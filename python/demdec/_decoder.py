"""The decoder."""

from __future__ import annotations

import ctypes
import os
import warnings
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _interrupts, _library
from ._arrays import Bits, Columns
from ._library import Handle
from ._recipes import MatrixRecipe, Recipe, Setting, TextRecipe, settings_text

if TYPE_CHECKING:
    import stim

_MOST_THREADS = 4096


@dataclass(frozen=True, eq=False)
class Result:
    """Everything that the decoder found out about one shot.

    Attributes:
        observables: 1 for each observable that is predicted to have flipped.
        mechanisms: The chosen errors, as indices into what the decoder was built from: the model's `error`
            instructions with its loops unrolled, or the columns of the given check matrix.
        columns: The same choice as columns of `Decoder.to_check_matrix()`, in which equal errors are merged.
        weight: How much less likely the choice is than the model's likeliest outcome, as a natural logarithm.
        gap: How much heavier the best choice found with other observables is. Infinity means that the decoder met
            no such choice, not that none exists.
        stage: What settled the shot: `local`, `propagation`, `degeneracy`, `search`, `ensemble` or `unexplained`.
    """

    observables: Bits
    mechanisms: NDArray[np.int64]
    columns: NDArray[np.int64]
    weight: float
    gap: float
    stage: str


class Decoder:
    """Predicts which observables flipped from a shot's detection events.

    Make one with `from_dem` or `from_check_matrix`. A prediction depends on nothing but the model, the settings and
    the shot. Threads may share a decoder, and it can be pickled.
    """

    def __init__(self, recipe: Recipe) -> None:
        if not isinstance(recipe, (TextRecipe, MatrixRecipe)):
            raise ValueError("Make a decoder with Decoder.from_dem or Decoder.from_check_matrix.")
        self._recipe = recipe
        self._built: Handle | None = None
        handle, counts = self._handle(), (ctypes.c_int * 5)()
        handle.library.call("describe", handle, counts)
        self._settings, *self._warnings = handle.library.reply().split("\n")
        self._counts: tuple[int, ...] = tuple(counts)

    @classmethod
    def from_dem(
        cls, model: stim.DetectorErrorModel | str | os.PathLike[str], preset: str = "fast", **settings: Setting
    ) -> Decoder:
        """Builds a decoder for a detector error model, which need not be decomposed.

        Args:
            model: Stim's object, the text of a model, or the path of a plain or gzipped `.dem` file. A string is a
                path if such a file exists.
            preset: `fast`, `accurate` or `paper`.
            settings: Changes to the preset, named as the command's flags are: `iterations`, `alpha`, `theta`,
                `schedule`, `order`, `budget`, `allow_unexplained` and `raise_limits`.

        Raises:
            ValueError: The model or a setting is wrong, or the model is past a limit.
            OSError: The file cannot be read.
        """
        return cls(TextRecipe.of(model, settings_text(preset, settings)))._warned()

    @classmethod
    def from_check_matrix(
        cls, check_matrix: Any, priors: ArrayLike, observables: Any = None, preset: str = "fast", **settings: Setting
    ) -> Decoder:
        """Builds a decoder from NumPy or SciPy matrices of zeros and ones, with a column for each mechanism.

        Args:
            check_matrix: H, with a row for each detector.
            priors: The probability of each mechanism, or one number for all.
            observables: L, with a row for each observable. Without it, a prediction is the correction itself.
            preset: As for `from_dem`.
            settings: As for `from_dem`.

        Raises:
            ValueError: A shape, an entry or a setting is wrong, or the model is past a limit.
        """
        return cls(MatrixRecipe.of(check_matrix, priors, observables, settings_text(preset, settings)))._warned()

    @property
    def num_detectors(self) -> int:
        """The number of detectors: the bits in a shot."""
        return self._counts[0]

    @property
    def num_observables(self) -> int:
        """The number of observables: the bits in a prediction."""
        return self._counts[1]

    @property
    def num_mechanisms(self) -> int:
        """The number of mechanisms, after merging equal errors and dropping those that do nothing."""
        return self._counts[2]

    @property
    def priors(self) -> NDArray[np.float64]:
        """A new array with the probability of each mechanism."""
        return self._matrices()[2]

    def to_check_matrix(self, *, dense: bool = False) -> Any:
        """H, detectors by mechanisms, as a `scipy.sparse.csc_matrix`, or if `dense` a NumPy array."""
        return self._matrices()[0].export(dense)

    def to_observable_matrix(self, *, dense: bool = False) -> Any:
        """L, observables by mechanisms, as a `scipy.sparse.csc_matrix`, or if `dense` a NumPy array."""
        return self._matrices()[1].export(dense)

    def decode(self, shot: ArrayLike) -> Bits:
        """Predicts one shot's observables. `decode_batch` is many times faster for each shot.

        Args:
            shot: 0 or 1 for each detector.

        Returns:
            0 or 1 for each observable.

        Raises:
            ValueError: The shot has the wrong shape, dtype or values, or the model cannot explain it.
        """
        prediction: Bits = self.decode_batch(_arrays.one_shot(shot, self.num_detectors)[np.newaxis])[0]
        return prediction

    def decode_detailed(self, shot: ArrayLike) -> Result:
        """Decodes one shot as `decode` does, and tells which mechanisms were chosen and how clear the choice was."""
        handle, events = self._handle(), _arrays.one_shot(shot, self.num_detectors)

        def task(cancellation: Handle | None) -> str:
            handle.library.call("decode_detailed", handle, events.ctypes, cancellation)
            return handle.library.reply()

        *lists, weight, gap, stage = _interrupts.run(handle.library, task).split("\n")
        flipped, mechanisms, columns = (np.array(line.split(), np.int64) for line in lists)
        observables = np.zeros(self.num_observables, np.uint8)
        observables[flipped] = 1
        return Result(observables, mechanisms, columns, float(weight), float(gap), stage)

    @overload
    def decode_batch(
        self, shots: ArrayLike, *, bit_packed_shots: bool = ..., bit_packed_predictions: bool = ...,
        return_gaps: Literal[False] = ..., threads: int = ...,
    ) -> Bits:
        ...

    @overload
    def decode_batch(
        self, shots: ArrayLike, *, bit_packed_shots: bool = ..., bit_packed_predictions: bool = ...,
        return_gaps: Literal[True], threads: int = ...,
    ) -> tuple[Bits, NDArray[np.float64]]:
        ...

    def decode_batch(
        self, shots: ArrayLike, *, bit_packed_shots: bool = False, bit_packed_predictions: bool = False,
        return_gaps: bool = False, threads: int = 0,
    ) -> Bits | tuple[Bits, NDArray[np.float64]]:
        """Predicts the observables of many shots.

        Args:
            shots: A row for each shot, with 0 or 1 for each detector.
            bit_packed_shots: Whether each row instead holds eight detectors in each `uint8`, low bit first.
            bit_packed_predictions: Whether to pack the predictions in that way.
            return_gaps: Whether to return each shot's `Result.gap` too.
            threads: The most threads to use; 0 takes all cores.

        Returns:
            A `uint8` row for each shot; with `return_gaps`, a pair of that and the gaps.

        Raises:
            ValueError: The shots have the wrong shape, dtype or values, or the model cannot explain one.
        """
        if not isinstance(threads, (int, np.integer)) or not 0 <= threads <= _MOST_THREADS:
            raise ValueError(f"threads must be a whole number from 0 to {_MOST_THREADS}, not {threads!r}.")
        events = (_arrays.packed_shots if bit_packed_shots else _arrays.pack_shots)(shots, self.num_detectors)
        predictions = np.empty((len(events), _arrays.bytes_for(self.num_observables)), np.uint8)
        gaps = np.empty(len(events)) if return_gaps else None

        handle = self._handle()
        arguments = (handle, len(predictions), events.ctypes, predictions.ctypes, gaps if gaps is None else gaps.ctypes)
        _interrupts.run(
            handle.library,
            lambda cancellation: handle.library.call("decode_batch", *arguments, int(threads), cancellation))

        if not bit_packed_predictions:
            predictions = np.unpackbits(predictions, axis=1, count=self.num_observables, bitorder="little")
        return predictions if gaps is None else (predictions, gaps)

    def __reduce__(self) -> tuple[type[Decoder], tuple[Recipe]]:
        return type(self), (self._recipe,)

    def __repr__(self) -> str:
        return (f"<demdec.Decoder for {self.num_detectors} detectors, {self.num_observables} observables and "
                f"{self.num_mechanisms} mechanisms: {self._settings}>")

    def _handle(self) -> Handle:
        """The decoder inside this process's library. After a fork that is another library, so it is built again."""
        library = _library.current()
        if self._built is None or self._built.library is not library:
            self._built = _interrupts.run(library, lambda cancellation: self._recipe.build(library))
        return self._built

    def _warned(self) -> Decoder:
        for warning in self._warnings:
            warnings.warn(warning, stacklevel=3)
        return self

    def _matrices(self) -> tuple[Columns, Columns, NDArray[np.float64]]:
        detectors, observables, mechanisms, check_ones, observable_ones = self._counts
        checks = Columns(detectors, np.empty(mechanisms + 1, np.int32), np.empty(check_ones, np.int32))
        flips = Columns(observables, np.empty(mechanisms + 1, np.int32), np.empty(observable_ones, np.int32))
        priors = np.empty(mechanisms)
        handle = self._handle()
        handle.library.call(
            "to_matrices", handle, priors.ctypes,
            checks.starts.ctypes, checks.rows.ctypes, flips.starts.ctypes, flips.rows.ctypes)
        return checks, flips, priors
