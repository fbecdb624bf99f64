"""The decoder."""

from __future__ import annotations

import ctypes
import os
import warnings
from dataclasses import dataclass
from time import perf_counter
from typing import TYPE_CHECKING, Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _interrupts, _library
from ._arrays import Bits, Columns, address
from ._batch import Batch
from ._library import Handle
from ._priors import ShotPriors, either
from ._recipes import MatrixRecipe, Recipe, Setting, TextRecipe, settings_text
from ._stream import Stream

if TYPE_CHECKING:
    import stim

_MOST_THREADS = 4096

# Work that is expected to take less than this is not worth handing to a thread that Ctrl-C can leave behind.
_BRIEF_SECONDS = 0.02

# Nor is less than this worth sharing between threads.
_SHARED_SECONDS = 0.0003

_BYTE, _BOOL = np.dtype(np.uint8), np.dtype(bool)


def _check_threads(threads: int) -> None:
    if not isinstance(threads, (int, np.integer)) or not 0 <= threads <= _MOST_THREADS:
        raise ValueError(f"threads must be a whole number from 0 to {_MOST_THREADS}, not {threads!r}.")


@dataclass(frozen=True, eq=False)
class Result:
    """Everything that the decoder found out about one shot.

    Attributes:
        observables: 1 for each observable that is predicted to have flipped.
        errors: The chosen errors, as indices into what the decoder was built from: the model's `error` instructions
            with its loops unrolled, or the columns of the given check matrix. `mechanisms` is its older name.
        columns: The same choice as columns of `Decoder.to_check_matrix()`, in which equal errors are merged. Empty
            with windows, which never merge the whole model.
        weight: How much less likely the choice is than the model's likeliest outcome, as a natural logarithm.
        gap: The log-odds of the prediction against all others: it is wrong with probability 1 / (1 + e^gap).
        stage: What settled the shot: `local`, `propagation`, `degeneracy`, `search`, `ensemble` or `unexplained`.
    """

    observables: Bits
    mechanisms: NDArray[np.int64]
    columns: NDArray[np.int64]
    weight: float
    gap: float
    stage: str

    @property
    def errors(self) -> NDArray[np.int64]:
        """The chosen errors, as indices into `Decoder.error_priors`."""
        return self.mechanisms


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
        handle, counts = self._handle(), (ctypes.c_int * 3)()
        handle.library.call("describe", handle, counts)
        self._settings, *self._warnings = handle.library.reply().split("\n")
        self._detectors, self._observables, self._errors = map(int, counts)
        self._prediction: Any = ctypes.c_uint8 * self._observables
        self._windowed = " window=" in self._settings
        # The seconds that a shot took in the latest call that was timed. The first call is not taken to be brief.
        self._pace = _BRIEF_SECONDS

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
                `schedule`, `order`, `budget`, `allow_unexplained`, `raise_limits`, and for sliding windows `window`,
                `commit`, `round_coordinate` and `detector_rounds`.

        Raises:
            ValueError: The model or a setting is wrong, or the model is past a limit.
            OSError: The file cannot be read.
        """
        return cls(TextRecipe.of(model, settings_text(preset, settings)))._warned()

    @classmethod
    def from_detector_error_model(
        cls, model: stim.DetectorErrorModel | str | os.PathLike[str], preset: str = "fast", *,
        enable_correlations: bool = True, **settings: Setting,
    ) -> Decoder:
        """`from_dem` under PyMatching's name. `enable_correlations` is ignored: correlations are always used."""
        return cls(TextRecipe.of(model, settings_text(preset, settings)))._warned()

    @classmethod
    def from_stim_circuit(
        cls, circuit: stim.Circuit, preset: str = "fast", *, enable_correlations: bool = True, **settings: Setting
    ) -> Decoder:
        """Builds a decoder for the model that Stim makes of a circuit, with disjoint errors taken as independent.

        The other arguments are those of `from_detector_error_model`.
        """
        return cls(TextRecipe.of_circuit(circuit, settings_text(preset, settings)))._warned()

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
        return self._detectors

    @property
    def num_observables(self) -> int:
        """The number of observables: the bits in a prediction."""
        return self._observables

    @property
    def num_errors(self) -> int:
        """The number of errors: the `error` instructions with loops unrolled, or the columns that were given."""
        return self._errors

    @property
    def error_priors(self) -> NDArray[np.float64]:
        """The probability of each error, read-only. To decode with others, pass `priors` with the shots."""
        handle, priors = self._handle(), np.empty(self._errors)
        handle.library.call("error_priors", handle, priors.ctypes)
        priors.flags.writeable = False
        return priors

    @property
    def num_columns(self) -> int:
        """The number of columns of `to_check_matrix()`, after merging equal errors and dropping idle ones."""
        return self._matrix_sizes()[0]

    @property
    def column_priors(self) -> NDArray[np.float64]:
        """The probability of each column of `to_check_matrix()`, read-only."""
        priors = self._matrices()[2]
        priors.flags.writeable = False
        return priors

    @property
    def num_mechanisms(self) -> int:
        """An older name for `num_columns`."""
        return self.num_columns

    @property
    def priors(self) -> NDArray[np.float64]:
        """An older name for `column_priors`."""
        return self.column_priors

    def to_check_matrix(self, *, dense: bool = False) -> Any:
        """H, detectors by columns, as a `scipy.sparse.csc_matrix`, or if `dense` a NumPy array."""
        return self._matrices()[0].export(dense)

    def to_observable_matrix(self, *, dense: bool = False) -> Any:
        """L, observables by columns, as a `scipy.sparse.csc_matrix`, or if `dense` a NumPy array."""
        return self._matrices()[1].export(dense)

    @overload
    def decode(
        self, shot: ArrayLike, *, priors: ArrayLike | None = ..., errors: ArrayLike | None = ...,
        return_weight: Literal[False] = ..., enable_correlations: bool = ..., mechanisms: ArrayLike | None = ...,
    ) -> Bits:
        ...

    @overload
    def decode(
        self, shot: ArrayLike, *, priors: ArrayLike | None = ..., errors: ArrayLike | None = ...,
        return_weight: Literal[True], enable_correlations: bool = ..., mechanisms: ArrayLike | None = ...,
    ) -> tuple[Bits, float]:
        ...

    def decode(
        self, shot: ArrayLike, *, priors: ArrayLike | None = None, errors: ArrayLike | None = None,
        return_weight: bool = False, enable_correlations: bool = True, mechanisms: ArrayLike | None = None,
    ) -> Bits | tuple[Bits, float]:
        """Predicts one shot's observables.

        Args:
            shot: 0 or 1 for each detector. An array of `bool` or `uint8` is the quickest.
            priors: This shot's own probability for each of `errors`.
            errors: Distinct errors, numbered as in `Result.errors`; by default all, in order.
            return_weight: Whether to return the `Result.weight` too.
            enable_correlations: Ignored, for PyMatching's callers.
            mechanisms: An older name for `errors`.

        Returns:
            0 or 1 for each observable; with `return_weight`, a pair of that and the weight.

        Raises:
            ValueError: An argument has the wrong shape, dtype or values, or the model cannot explain the shot.
        """
        plain = priors is None and errors is None and mechanisms is None
        if plain and not return_weight and self._pace < _BRIEF_SECONDS:
            if not (type(shot) is np.ndarray and shot.shape == (self._detectors,) and shot.dtype in (_BOOL, _BYTE)):
                shot = _arrays.one_shot(shot, self._detectors)
            handle, prediction = self._handle(), self._prediction()
            if handle.library.try_decode(handle.pointer, shot.tobytes(), prediction, 1, 0) == 0:
                return np.frombuffer(prediction, _BYTE)

        batch = self._batch_of_one(shot, priors, either(errors, mechanisms))
        weights = batch.want("weights") if return_weight else None
        self._decode(batch, threads=1)
        observables: Bits = _arrays.unpack(batch.predictions, self._observables)[0]
        return observables if weights is None else (observables, float(weights[0]))

    def decode_detailed(
        self, shot: ArrayLike, *, priors: ArrayLike | None = None, errors: ArrayLike | None = None,
        mechanisms: ArrayLike | None = None,
    ) -> Result:
        """Decodes one shot as `decode` does, and tells which errors were chosen and how clear the choice was."""
        handle, events = self._handle(), _arrays.one_shot(shot, self._detectors)
        own = ShotPriors.of_one(priors, either(errors, mechanisms), self._errors)

        def task(cancellation: _interrupts.Cancellation) -> str:
            arrays = map(address, (events, own.table, own.errors))
            handle.library.call("decode_detailed", handle, *arrays, own.width, cancellation)
            return handle.library.reply()

        *lists, weight, gap, stage = _interrupts.run(handle.library, task, self._pace < _BRIEF_SECONDS).split("\n")
        flipped, chosen, columns = (np.array(line.split(), np.int64) for line in lists)
        observables = np.zeros(self._observables, np.uint8)
        observables[flipped] = 1
        return Result(observables, chosen, columns, float(weight), float(gap), stage)

    def posteriors(
        self, shot: ArrayLike, *, priors: ArrayLike | None = None, errors: ArrayLike | None = None,
        mechanisms: ArrayLike | None = None,
    ) -> NDArray[np.float64]:
        """The probability that each of the `num_errors` errors happened in one shot."""
        batch = self._batch_of_one(shot, priors, either(errors, mechanisms))
        posteriors = batch.want("posteriors", self._errors)
        self._decode(batch, threads=1)
        return posteriors.reshape(-1)

    def posteriors_batch(
        self, shots: ArrayLike, *, bit_packed_shots: bool = False, priors: ArrayLike | None = None,
        errors: ArrayLike | None = None, threads: int = 0,
    ) -> NDArray[np.float64]:
        """A row of `posteriors` for each shot, at 8 bytes for each error. The arguments are those of `decode_batch`."""
        _check_threads(threads)
        batch = self._batch(shots, bit_packed_shots, priors, errors)
        posteriors = batch.want("posteriors", self._errors)
        self._decode(batch, int(threads))
        return posteriors

    @overload
    def decode_batch(
        self, shots: ArrayLike, *, bit_packed_shots: bool = ..., bit_packed_predictions: bool = ...,
        priors: ArrayLike | None = ..., errors: ArrayLike | None = ..., threads: int = ...,
        return_weights: Literal[False] = ..., return_gaps: Literal[False] = ...,
        return_observable_gaps: Literal[False] = ..., return_corrections: Literal[False] = ...,
        enable_correlations: bool = ..., mechanisms: ArrayLike | None = ...,
    ) -> Bits:
        ...

    @overload
    def decode_batch(
        self, shots: ArrayLike, *, bit_packed_shots: bool = ..., bit_packed_predictions: bool = ...,
        priors: ArrayLike | None = ..., errors: ArrayLike | None = ..., threads: int = ...,
        return_weights: bool = ..., return_gaps: bool = ..., return_observable_gaps: bool = ...,
        return_corrections: bool = ..., enable_correlations: bool = ..., mechanisms: ArrayLike | None = ...,
    ) -> Any:
        ...

    def decode_batch(
        self, shots: ArrayLike, *, bit_packed_shots: bool = False, bit_packed_predictions: bool = False,
        priors: ArrayLike | None = None, errors: ArrayLike | None = None, threads: int = 0,
        return_weights: bool = False, return_gaps: bool = False, return_observable_gaps: bool = False,
        return_corrections: bool = False, enable_correlations: bool = True, mechanisms: ArrayLike | None = None,
    ) -> Bits | tuple[NDArray[Any], ...]:
        """Predicts the observables of many shots.

        Args:
            shots: A row for each shot, with 0 or 1 for each detector.
            bit_packed_shots: Whether each row instead holds eight detectors in each `uint8`, low bit first.
            bit_packed_predictions: Whether to pack the predictions and corrections in that way.
            priors: A row for each shot, with its own probability for each of `errors`.
            errors: Distinct errors, numbered as in `Result.errors`; by default all, in order.
            threads: The most threads to use; 0 takes all cores.
            return_weights: Whether to return each shot's `Result.weight`.
            return_gaps: Whether to return each shot's `Result.gap`.
            return_observable_gaps: Whether to return a row for each shot with the gap for each observable.
            return_corrections: Whether to return a row for each shot with 1 for each error that was chosen.
            enable_correlations: Ignored, for PyMatching's callers.
            mechanisms: An older name for `errors`.

        Returns:
            A `uint8` row for each shot; or a tuple of that and whatever else was asked for, in the order above.

        Raises:
            ValueError: An argument has the wrong shape, dtype or values, or the model cannot explain a shot.
        """
        _check_threads(threads)
        wants_more = return_weights or return_gaps or return_observable_gaps or return_corrections
        if priors is None and errors is None and mechanisms is None and not wants_more:
            seconds = _BRIEF_SECONDS if threads == 1 else _SHARED_SECONDS
            if (quick := self._try_briefly(shots, bit_packed_shots, bit_packed_predictions, seconds)) is not None:
                return quick

        batch = self._batch(shots, bit_packed_shots, priors, either(errors, mechanisms))
        more = [batch.want(name) for name, wanted in [("weights", return_weights), ("gaps", return_gaps)] if wanted]
        if return_observable_gaps:
            more.append(batch.want("observable_gaps", self._observables))
        corrections = batch.want_corrections(self._errors) if return_corrections else None
        self._decode(batch, int(threads))

        def bits(packed: Bits, count: int) -> Bits:
            return packed if bit_packed_predictions else _arrays.unpack(packed, count)

        predictions = bits(batch.predictions, self._observables)
        chosen = [] if corrections is None else [bits(corrections, self._errors)]
        return (predictions, *more, *chosen) if wants_more else predictions

    def open_stream(self) -> Stream:
        """Starts a shot whose rounds are still to come.

        Raises:
            ValueError: The decoder was built without `window`.
        """
        if not self._windowed:
            raise ValueError("A stream needs a decoder that was built with window.")
        return Stream(self._handle(), self._observables)

    def __reduce__(self) -> tuple[type[Decoder], tuple[Recipe]]:
        return type(self), (self._recipe,)

    def __repr__(self) -> str:
        size = f"{self._errors} errors" if self._windowed else f"{self.num_mechanisms} mechanisms"
        return (f"<demdec.Decoder for {self._detectors} detectors, {self._observables} observables and {size}: "
                f"{self._settings}>")

    def _handle(self) -> Handle:
        """The decoder inside this process's library. After a fork that is another library, so it is built again."""
        if self._built is None or self._built.library.inherited:
            library = _library.current()
            self._built = _interrupts.run(library, lambda cancellation: self._recipe.build(library))
        return self._built

    def _try_briefly(self, shots: ArrayLike, packed_in: bool, packed_out: bool, seconds: float) -> Bits | None:
        """Decodes a few shots that need no converting, at the least cost for the call; or returns None."""
        width = (self._detectors + 7) // 8 if packed_in else self._detectors
        if not (type(shots) is np.ndarray and shots.shape[1:] == (width,)
                and (shots.dtype == _BYTE or shots.dtype == _BOOL and not packed_in)
                and 0 < len(shots) * self._pace < seconds):
            return None
        count, started = len(shots), perf_counter()
        shape = count, (self._observables + 7) // 8 if packed_out else self._observables
        predictions: Any = (ctypes.c_uint8 * (count * shape[1]))()
        handle, packing = self._handle(), bool(packed_in) + 2 * bool(packed_out)
        status = handle.library.try_decode(handle.pointer, shots.tobytes(), predictions, count, packing)
        self._pace = (perf_counter() - started) / count
        return np.ndarray(shape, _BYTE, predictions) if status == 0 else None

    def _batch(self, shots: ArrayLike, packed: bool, priors: ArrayLike | None, errors: ArrayLike | None) -> Batch:
        events = (_arrays.packed_shots if packed else _arrays.pack_shots)(shots, self._detectors)
        return Batch(events, self._observables, ShotPriors.of(priors, errors, len(events), self._errors))

    def _batch_of_one(self, shot: ArrayLike, priors: ArrayLike | None, errors: ArrayLike | None) -> Batch:
        events = np.packbits(_arrays.one_shot(shot, self._detectors), bitorder="little")[np.newaxis]
        return Batch(events, self._observables, ShotPriors.of_one(priors, errors, self._errors))

    def _decode(self, batch: Batch, threads: int) -> None:
        handle, count, started = self._handle(), len(batch.predictions), perf_counter()
        brief = count * self._pace < _BRIEF_SECONDS
        _interrupts.run(handle.library, lambda cancellation: batch.decode(handle, threads, cancellation), brief)
        if count > 0:
            self._pace = (perf_counter() - started) / count

    def _warned(self) -> Decoder:
        for warning in self._warnings:
            warnings.warn(warning, stacklevel=3)
        return self

    def _matrix_sizes(self) -> list[int]:
        """The mechanisms, and the ones in H and in L."""
        handle, counts = self._handle(), (ctypes.c_int * 3)()
        handle.library.call("measure_matrices", handle, counts)
        return list(counts)

    def _matrices(self) -> tuple[Columns, Columns, NDArray[np.float64]]:
        mechanisms, check_ones, observable_ones = self._matrix_sizes()
        checks = Columns(self._detectors, np.empty(mechanisms + 1, np.int32), np.empty(check_ones, np.int32))
        flips = Columns(self._observables, np.empty(mechanisms + 1, np.int32), np.empty(observable_ones, np.int32))
        priors = np.empty(mechanisms)
        handle = self._handle()
        handle.library.call(
            "to_matrices", handle, priors.ctypes,
            checks.starts.ctypes, checks.rows.ctypes, flips.starts.ctypes, flips.rows.ctypes)
        return checks, flips, priors
