"""The calls that build and examine circuits."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from ._arrays import Ones
from ._call import Call
from ._frames import frame_of, require
from ._inputs import Experiment, PathLike, file_of, is_path

if TYPE_CHECKING:
    import pandas as pd
    import stim


@dataclass(frozen=True)
class Distance:
    """The lightest undetectable logical error that a search found.

    Attributes:
        distance: Its number of faults; None if there is no such error.
        exact: Whether the search proved that none is lighter. If not, `distance` is an upper bound.
        lower_bound: The least that the distance can be.
        errors: The witness, as indices of the model's errors with loops unrolled.
        faults: What each of them flips and, in a circuit, its tick, gate and qubits.
    """

    distance: int | None
    exact: bool
    lower_bound: int | None
    errors: list[int]
    faults: list[dict[str, Any]] = field(repr=False)

    @property
    def witness(self) -> pd.DataFrame:
        """The faults as a frame."""
        return frame_of(self.faults)


def distance(
    circuit: Experiment, *, seconds: float | None = None, max_tries: int | None = None, seed: int | None = None,
    progress: bool = True, **flags: Any,
) -> Distance:
    """Finds the lightest undetectable logical error, as `demdec distance` does. Errors need not be graphlike.

    Args:
        circuit: A noisy Stim circuit, a detector error model, or the path of either.
        seconds: The most time; 5 by default. The search ends sooner if it proves the distance.
        max_tries: Limit the random walks instead, so that every run is the same.
        seed: Fixes the random choices; 0 by default.
        progress: Whether to show the progress of long work.
        flags: Any other flags of the command, such as `noise="si1000"` for a noiseless circuit.

    Returns:
        The distance and its witness.

    Raises:
        ValueError: An argument is wrong, or there is no noise or no observable.
    """
    with Call(progress) as call:
        kind, path = file_of(call, circuit)
        found = call.json("distance", {**flags, kind: path, "seconds": seconds, "max_tries": max_tries, "seed": seed})
    return Distance(found["distance"], found["exact"], found["lower_bound"], found["errors"], found["faults"])


def add_noise(circuit: stim.Circuit | PathLike, name: str, p: float) -> stim.Circuit:
    """Puts a noise model on a noiseless circuit, as `demdec generate --noise` does.

    Args:
        circuit: A Stim circuit whose layers are parted by `TICK`, or its path.
        name: `si1000` or `uniform`, with any changes to its sources, as in `si1000:idle=2x:measurement=0.01`.
        p: The physical error rate.

    Returns:
        A new circuit with the same loops, coordinates and tags. Each channel is tagged with its source, for `budget`.

    Raises:
        ValueError: An argument is wrong, or the circuit has noise, no `TICK`, or a gate with no rule.
    """
    stim = require("stim")
    with Call() as call:
        kind, path = file_of(call, circuit)
        if kind != "circuit":
            raise ValueError("add_noise takes a circuit, not a detector error model.")
        return stim.Circuit(call.run("add_noise", {"circuit": path, "noise": name, "p": p}))


def memory_circuit(
    hx: Any, hz: Any, rounds: int, *, basis: Literal["z", "x"] = "z", search_seed: int | None = None,
    search_work: int | None = None, progress: bool = True,
) -> stim.Circuit:
    """Builds a CSS code's memory experiment, as `demdec generate --hx --hz` does, but with no noise: see `add_noise`.

    It searches for an order of gates that is shallow and keeps the code's distance, and warns if it falls short.

    Args:
        hx: The X checks, with a column for each qubit: a NumPy or SciPy matrix of zeros and ones, or a file of one.
        hz: The Z checks, likewise.
        rounds: How many times the checks are measured.
        basis: The basis in which the logical qubits are prepared and measured.
        search_seed: Fixes the search; 0 by default.
        search_work: Its moves for each gain in distance or depth; 5,000,000 by default.
        progress: Whether to show the progress of long work.

    Returns:
        A noiseless circuit with an observable for each logical qubit.

    Raises:
        ValueError: An argument is wrong, or the checks do not commute.
    """
    stim = require("stim")
    with Call(progress) as call:
        return stim.Circuit(call.run("memory_circuit", {
            "hx": _matrix_file(call, hx, "hx"), "hz": _matrix_file(call, hz, "hz"), "rounds": rounds,
            "basis": str(basis).lower(), "search_seed": search_seed, "search_work": search_work}))


def _matrix_file(call: Call, matrix: Any, name: str) -> Path:
    if is_path(matrix):
        return Path(matrix)
    (height, width), rows, columns = Ones.of(matrix, name)
    lines = ["%%MatrixMarket matrix coordinate integer general", f"{height} {width} {len(rows)}"]
    lines += [f"{row + 1} {column + 1} 1" for row, column in zip(rows.tolist(), columns.tolist())]
    return call.write(".mtx", name, "\n".join(lines))
