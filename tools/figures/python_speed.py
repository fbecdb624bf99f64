#!/usr/bin/env python3
"""Measures the Python package on one thread, in CPU time.

`batches` gives the shots a second in batches of 1,024, as a ratio to the command's. The command's time is the one that
its --time flag reports, and neither time includes loading the model.

`alone` gives the microseconds a shot of `decode`, and of small batches, beside those of PyMatching's `decode` with
correlations, on rotated surface-code memories. It needs Stim and PyMatching.

`start` gives the milliseconds of `demdec --version` as pip installs it, and as `dotnet publish` makes it.
"""

import argparse
import functools
import itertools
import statistics
import time
from pathlib import Path
from typing import Any, Callable, Sequence

import numpy as np
from numpy.typing import NDArray

import common
import demdec

BATCH = 1024
DISTANCES, NOISES, SMALL_BATCHES = (5, 11), (0.001, 0.004), (16,)


def by_command(command: str, model: str, preset: str, folder: Path) -> tuple[int, float]:
    """The mistakes and the seconds."""
    run = common.count_mistakes(command, model, folder, "--preset", preset, "--threads=1", "--time")
    return run.mistakes, run.decoding_seconds


def by_package(decoder: demdec.Decoder, shots: NDArray[np.uint8], observables: NDArray[np.uint8]) -> tuple[int, float]:
    """The mistakes and the seconds."""
    start = time.process_time()
    predictions = [
        decoder.decode_batch(shots[first:first + BATCH], bit_packed_shots=True, bit_packed_predictions=True, threads=1)
        for first in range(0, len(shots), BATCH)]
    seconds = time.process_time() - start
    return int((np.vstack(predictions) != observables).any(axis=1).sum()), seconds


def measure(command: str, model: str, preset: str, count: int, rounds: int, folder: Path) -> list[str]:
    """A row of the table, with the medians of the rounds."""
    common.sample(command, model, count, 1, folder)
    shots, observables = (np.fromfile(folder / name, np.uint8).reshape(count, -1) for name in ("dets.b8", "obs.b8"))
    decoder = demdec.Decoder.from_dem(Path(model), preset)
    runs = [(by_command(command, model, preset, folder), by_package(decoder, shots, observables))
            for _ in range(rounds)]
    if len({mistakes for pair in runs for mistakes, _ in pair}) != 1:
        raise SystemExit(f"The mistakes differ on {model}. Build the command and the libraries from one commit.")
    theirs, ours = (count / statistics.median(seconds for _, seconds in side) for side in zip(*runs))
    return [f"`{model}`", f"{theirs:,.0f}", f"{ours:,.0f}", f"{ours / theirs:.2f}"]


def print_batches(call: argparse.Namespace) -> None:
    common.print_heading("model", "command, shots/s", f"Python ({demdec.instruction_set()}), shots/s", "ratio", text=1)
    with common.scratch() as folder:
        for model in call.models:
            common.print_row(*measure(call.command, model, call.preset, call.shots, call.rounds, folder))


def seconds_for(decode: Callable[[Any], Any], inputs: Sequence[Any]) -> float:
    start = time.process_time()
    for each in inputs:
        decode(each)
    return time.process_time() - start


def print_alone(call: argparse.Namespace) -> None:
    import pymatching

    common.print_heading("distance", "p", "PyMatching's `decode`, µs", "our `decode`, µs", "ratio",
                         *(f"in batches of {size}, µs" for size in SMALL_BATCHES), text=0)
    for distance, noise in itertools.product(DISTANCES, NOISES):
        circuit = common.memory(distance, distance, noise)
        shots = circuit.compile_detector_sampler(seed=1).sample(call.shots).astype(np.uint8)
        matching = pymatching.Matching.from_stim_circuit(circuit, enable_correlations=True)
        decoder = demdec.Decoder.from_stim_circuit(circuit, call.preset)
        if not np.array_equal([decoder.decode(shot) for shot in shots], decoder.decode_batch(shots)):
            raise SystemExit("A lone shot's prediction is not that of a batch.")

        loops: list[tuple[Callable[[Any], Any], Sequence[Any]]] = [
            (functools.partial(matching.decode, enable_correlations=True), list(shots)),
            (decoder.decode, list(shots)),
            *((functools.partial(decoder.decode_batch, threads=1), np.array_split(shots, len(shots) // size))
              for size in SMALL_BATCHES),
        ]
        runs = [[seconds_for(*loop) for loop in loops] for _ in range(call.rounds)]
        theirs, ours, *batched = np.median(runs, axis=0) / len(shots) * 1e6
        common.print_row(distance, noise, f"{theirs:.1f}", f"{ours:.1f}", f"{ours / theirs:.2f}",
                         *(f"{each:.1f}" for each in batched))


def print_start(call: argparse.Namespace) -> None:
    common.print_heading("published, ms", "installed by pip, ms", "ratio", text=0)
    runs = [[common.measure(command, "--version").cpu_seconds for command in (call.published, call.installed)]
            for _ in range(call.rounds)]
    theirs, ours = np.median(runs, axis=0) * 1e3
    common.print_row(f"{theirs:.0f}", f"{ours:.0f}", f"{ours / theirs:.2f}")


def main() -> None:
    parser = common.parser(__doc__, takes_demdec=False)
    tables = parser.add_subparsers(required=True, dest="table")
    batches, alone = tables.add_parser("batches"), tables.add_parser("alone")
    batches.add_argument("command", help="the path of demdec")
    batches.add_argument("models", nargs="+", help=".dem files")
    for table, show, shots in (batches, print_batches, 200 * BATCH), (alone, print_alone, 2 * BATCH):
        table.add_argument("--preset", default="fast")
        table.add_argument("--shots", type=int, default=shots)
        table.add_argument("--rounds", type=int, default=3, help="the median of this many runs counts")
        table.set_defaults(show=show)
    start = tables.add_parser("start")
    start.add_argument("published", help="the path of the demdec that dotnet publish made")
    start.add_argument("installed", help="the path of the demdec that pip installed")
    start.add_argument("--rounds", type=int, default=51, help="the median of this many runs counts")
    start.set_defaults(show=print_start)
    call = parser.parse_args()
    call.show(call)


if __name__ == "__main__":
    main()
