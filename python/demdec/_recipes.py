"""What a decoder is built from. A decoder keeps its recipe, so that another process can build the same decoder."""

from __future__ import annotations

import os
import sys
from dataclasses import dataclass
from typing import Any, Mapping, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _library
from ._arrays import Columns, Ones
from ._library import Handle, Library

Setting = Union[int, float, str, ArrayLike, None]

_MOST_FILE_BYTES = 1 << 30


def settings_text(preset: str, settings: Mapping[str, Setting]) -> bytes:
    """The settings as the library reads them, once it has checked them."""
    lines = [str(preset), *(f"{name}={_text(name, value)}" for name, value in settings.items() if value is not None)]
    text = b"\n".join(line.encode("unicode_escape") for line in lines)
    _library.current().call("check", text, 0, 0, 0, 0)
    return text


@dataclass(frozen=True)
class TextRecipe:
    """A model in Stim's format: the content of a file, in any encoding and perhaps gzipped."""

    settings: bytes
    content: bytes
    name: str = "The model"

    @staticmethod
    def of(model: Any, settings: bytes) -> TextRecipe:
        stim = sys.modules.get("stim")
        if stim is not None and isinstance(model, stim.DetectorErrorModel):
            return TextRecipe(settings, _utf8(str(model)))
        if isinstance(model, os.PathLike) or isinstance(model, str) and os.path.exists(model):
            return TextRecipe(settings, _read(model), os.fsdecode(model))
        if isinstance(model, str):
            name = "The model" if "\n" in model else "The model (taken as text, since no file has that name)"
            return TextRecipe(settings, _utf8(model), name)
        is_circuit = hasattr(model, "detector_error_model")
        advice = " Pass circuit.detector_error_model(), or use from_stim_circuit." if is_circuit else ""
        raise ValueError(
            f"model must be a stim.DetectorErrorModel, text or a path, not {type(model).__name__}.{advice}")

    @staticmethod
    def of_circuit(circuit: Any, settings: bytes, decompose: bool = False) -> TextRecipe:
        if not hasattr(circuit, "detector_error_model"):
            raise ValueError(f"circuit must be a stim.Circuit, not {type(circuit).__name__}.")
        options = {"approximate_disjoint_errors": True, "decompose_errors": decompose}
        try:
            model = circuit.detector_error_model(**options)
        except ValueError:
            # Stim can analyse some loops only once they are unrolled.
            model = circuit.detector_error_model(flatten_loops=True, **options)
        return TextRecipe.of(model, settings)

    def build(self, library: Library) -> Handle:
        return Handle(library, "from_text", self.settings, _utf8(self.name), self.content, len(self.content))


@dataclass(frozen=True)
class MatrixRecipe:
    """A model as H, L and priors."""

    settings: bytes
    checks: Columns
    observables: Columns
    priors: NDArray[np.float64]

    @staticmethod
    def of(check_matrix: Any, priors: ArrayLike, observables: Any, settings: bytes) -> MatrixRecipe:
        checks = Ones.of(check_matrix, "check_matrix")
        detectors, mechanisms = checks.shape
        _require_within_limits(settings, detectors, 0, mechanisms, len(checks.rows))
        flips = Ones.identity(mechanisms) if observables is None else Ones.of(observables, "observables")
        if flips.shape[1] != mechanisms:
            raise ValueError(f"observables must have {mechanisms} columns, like check_matrix, not {flips.shape[1]}.")
        if observables is not None:
            _require_within_limits(settings, detectors, flips.shape[0], mechanisms, len(checks.rows) + len(flips.rows))
        return MatrixRecipe(settings, checks.compress(), flips.compress(), _arrays.probabilities(priors, mechanisms))

    def build(self, library: Library) -> Handle:
        checks, flips = self.checks, self.observables
        return Handle(
            library, "from_matrices", self.settings, len(self.priors), self.priors.ctypes,
            checks.row_count, checks.starts.ctypes, checks.rows.ctypes,
            flips.row_count, flips.starts.ctypes, flips.rows.ctypes)


Recipe = Union[TextRecipe, MatrixRecipe]


def _require_within_limits(settings: bytes, detectors: int, observables: int, mechanisms: int, ones: int) -> None:
    _library.current().call("check", settings, detectors, observables, mechanisms, ones)


def _text(name: str, value: Any) -> str:
    return " ".join(map(str, _arrays.integers(value, name).tolist())) if name == "detector_rounds" else str(value)


def _utf8(text: str) -> bytes:
    return text.encode(errors="replace")


def _read(path: str | os.PathLike[Any]) -> bytes:
    """The whole file. A pipe or a device tells no size, so the limit is also checked while reading."""
    pieces: list[bytes] = []
    with open(path, "rb") as file:
        size = 0
        while max(size, os.fstat(file.fileno()).st_size) <= _MOST_FILE_BYTES:
            pieces.append(file.read(1 << 20))
            size += len(pieces[-1])
            if not pieces[-1]:
                return b"".join(pieces)
    raise ValueError(f"{os.fsdecode(path)} is larger than 1 GiB. If it is a model, fold its loops or gzip it.")
