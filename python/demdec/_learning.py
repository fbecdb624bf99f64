"""Fits a model's probabilities to detection events."""

from __future__ import annotations

import json
import os
import warnings
from typing import TYPE_CHECKING, Any, Literal, Union, overload

from numpy.typing import ArrayLike

from . import _arrays, _interrupts, _library
from ._decoder import Decoder
from ._recipes import TextRecipe, settings_text

if TYPE_CHECKING:
    import stim

Model = Union["stim.DetectorErrorModel", "stim.Circuit", str, "os.PathLike[str]"]


@overload
def learn(
    model: Model, shots: ArrayLike, *, bit_packed_shots: bool = ..., return_fit: Literal[False] = ...,
    threads: int = ..., raise_limits: int | None = ...,
) -> stim.DetectorErrorModel:
    ...


@overload
def learn(
    model: Model, shots: ArrayLike, *, bit_packed_shots: bool = ..., return_fit: Literal[True],
    threads: int = ..., raise_limits: int | None = ...,
) -> tuple[stim.DetectorErrorModel, dict[str, Any]]:
    ...


def learn(
    model: Model,
    shots: ArrayLike,
    *,
    bit_packed_shots: bool = False,
    return_fit: bool = False,
    threads: int = 0,
    raise_limits: int | None = None,
) -> stim.DetectorErrorModel | tuple[stim.DetectorErrorModel, dict[str, Any]]:
    """Fits a model's probabilities to detection events, as `demdec learn` does. It needs Stim.

    Args:
        model: Stim's model or a circuit, the text of a model, or the path of a `.dem` file.
        shots: A row of detection events for each shot.
        bit_packed_shots: Whether the rows are packed as Stim packs them.
        return_fit: Whether to also return how well the model fits, as a dict with the keys of `demdec learn --json`.
        threads: The most threads to use; 0 takes all cores.
        raise_limits: A factor on the limits of the model's size.

    Returns:
        A `stim.DetectorErrorModel` with the given one's targets, coordinates and tags; or that and the fit.

    Raises:
        ValueError: The model or the shots are wrong.
    """
    import stim

    if not isinstance(threads, int) or not 0 <= threads < 2 ** 31:
        raise ValueError(f"threads must be a whole number from 0 up, not {threads!r}.")
    settings = settings_text("fast", {"raise_limits": raise_limits})
    recipe = _recipe_of(model, settings) if isinstance(model, stim.Circuit) else TextRecipe.of(model, settings)
    pack = _arrays.packed_shots if bit_packed_shots else _arrays.pack_shots
    events, library = pack(shots, Decoder(recipe).num_detectors), _library.current()

    def task(cancellation: _interrupts.Cancellation) -> str:
        library.call(
            "learn", recipe.settings, recipe.content, len(recipe.content), events.ctypes, len(events), threads,
            cancellation)
        return library.reply()

    report, text = _interrupts.run(library, task).split("\n", 1)
    fit = json.loads(report)
    for warning in fit.pop("warnings").splitlines():
        warnings.warn(warning, stacklevel=2)
    learned = stim.DetectorErrorModel(text)
    return (learned, fit) if return_fit else learned


def _recipe_of(circuit: stim.Circuit, settings: bytes) -> TextRecipe:
    """Decomposed where Stim can, so that matching can use the learned model too."""
    try:
        return TextRecipe.of_circuit(circuit, settings, decompose=True)
    except ValueError:
        return TextRecipe.of_circuit(circuit, settings)
