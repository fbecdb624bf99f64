"""Measures the Python package on one thread, in CPU time.

`batches` gives the shots a second in batches of 1,024, as a ratio to the command's. The command's time is the one that
its --time flag reports, and neither time includes loading the model.

`alone` gives the microseconds a shot of `decode`, and of small batches, beside those of PyMatching's `decode` with
correlations, on rotated surface-code memories. It needs Stim and PyMatching.
"""

import argparse
import functools
import itertools
import re
import statistics
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any, Callable, Sequence

import numpy as np
from numpy.typing import NDArray

import demdec

BATCH = 1024
DISTANCES, NOISES, SMALL_BATCHES = (5, 7, 9, 11), (0.001, 0.002, 0.004), (2, 16)


def by_command(command: str, model: str, preset: str, folder: Path) -> tuple[int, float]:
    """The mistakes and the seconds."""
    finished = subprocess.run(
        [command, "count_mistakes", "--dem", model, "--preset", preset, "--threads=1", "--time",
         f"--in={folder / 'dets'}", "--in_format=b8", f"--obs_in={folder / 'obs'}", "--obs_in_format=b8"],
        capture_output=True, text=True, check=True)
    [microseconds] = re.findall(r"Total decoding time: (\d+)us", finished.stderr)
    return int(finished.stdout.split()[0]), int(microseconds) / 1e6


def by_package(decoder: demdec.Decoder, shots: NDArray[np.uint8], observables: NDArray[np.uint8]) -> tuple[int, float]:
    """The mistakes and the seconds."""
    start = time.process_time()
    predictions = [
        decoder.decode_batch(shots[first:first + BATCH], bit_packed_shots=True, bit_packed_predictions=True, threads=1)
        for first in range(0, len(shots), BATCH)]
    seconds = time.process_time() - start
    return int((np.vstack(predictions) != observables).any(axis=1).sum()), seconds


def measure(command: str, model: str, preset: str, count: int, rounds: int, folder: Path) -> str:
    """A row of the table, with the medians of the rounds."""
    subprocess.run(
        [command, "sample", "--dem", model, f"--shots={count}", "--seed=1",
         f"--out={folder / 'dets'}", "--out_format=b8", f"--obs_out={folder / 'obs'}", "--obs_out_format=b8"],
        check=True)
    shots, observables = (np.fromfile(folder / name, np.uint8).reshape(count, -1) for name in ("dets", "obs"))
    decoder = demdec.Decoder.from_dem(Path(model), preset)
    runs = [(by_command(command, model, preset, folder), by_package(decoder, shots, observables))
            for _ in range(rounds)]
    if len({mistakes for pair in runs for mistakes, _ in pair}) != 1:
        raise SystemExit(f"The mistakes differ on {model}. Build the command and the libraries from one commit.")
    theirs, ours = (count / statistics.median(seconds for _, seconds in side) for side in zip(*runs))
    return f"| `{model}` | {theirs:,.0f} | {ours:,.0f} | {ours / theirs:.2f} |"


def print_batches(call: argparse.Namespace) -> None:
    print(f"| model | command, shots/s | Python ({demdec.instruction_set()}), shots/s | ratio |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for model in call.models:
            print(measure(call.command, model, call.preset, call.shots, call.rounds, Path(folder)), flush=True)


def seconds_for(decode: Callable[[Any], Any], inputs: Sequence[Any]) -> float:
    start = time.process_time()
    for each in inputs:
        decode(each)
    return time.process_time() - start


def print_alone(call: argparse.Namespace) -> None:
    import pymatching
    import stim

    print("| distance | p | PyMatching's `decode`, µs | our `decode`, µs | ratio |",
          *(f"in batches of {size}, µs |" for size in SMALL_BATCHES))
    print("|--:" * (5 + len(SMALL_BATCHES)) + "|")
    for distance, noise in itertools.product(DISTANCES, NOISES):
        circuit = stim.Circuit.generated(
            "surface_code:rotated_memory_z", distance=distance, rounds=distance, after_clifford_depolarization=noise,
            after_reset_flip_probability=noise, before_measure_flip_probability=noise,
            before_round_data_depolarization=noise)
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
        print(f"| {distance} | {noise} | {theirs:.1f} | {ours:.1f} | {ours / theirs:.2f} |",
              *(f"{each:.1f} |" for each in batched), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    tables = parser.add_subparsers(required=True, dest="table")
    batches, alone = tables.add_parser("batches"), tables.add_parser("alone")
    batches.add_argument("command", help="the path of demdec")
    batches.add_argument("models", nargs="+", help=".dem files")
    for table, show, shots in (batches, print_batches, 200 * BATCH), (alone, print_alone, 2 * BATCH):
        table.add_argument("--preset", default="fast")
        table.add_argument("--shots", type=int, default=shots)
        table.add_argument("--rounds", type=int, default=3, help="the median of this many runs counts")
        table.set_defaults(show=show)
    call = parser.parse_args()
    call.show(call)


if __name__ == "__main__":
    main()
