"""Measures the Python package's shots a second, in batches of 1,024, as a ratio to the command's.

Both decode the same shots on one thread, in turns. The command's time is the one that its --time flag reports, and
neither time includes loading the model.
"""

import argparse
import re
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import demdec

BATCH = 1024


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
    start = time.perf_counter()
    predictions = [
        decoder.decode_batch(shots[first:first + BATCH], bit_packed_shots=True, bit_packed_predictions=True, threads=1)
        for first in range(0, len(shots), BATCH)]
    seconds = time.perf_counter() - start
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", help="the path of demdec")
    parser.add_argument("models", nargs="+", help=".dem files")
    parser.add_argument("--preset", default="fast")
    parser.add_argument("--shots", type=int, default=200 * BATCH)
    parser.add_argument("--rounds", type=int, default=3)
    call = parser.parse_args()

    print(f"| model | command, shots/s | Python ({demdec.instruction_set()}), shots/s | ratio |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for model in call.models:
            print(measure(call.command, model, call.preset, call.shots, call.rounds, Path(folder)), flush=True)


if __name__ == "__main__":
    main()
