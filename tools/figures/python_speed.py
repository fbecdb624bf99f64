#!/usr/bin/env python3
"""Measures the Python package on one thread, in CPU time.

`alone` gives the microseconds a shot of `decode`, beside those of PyMatching's `decode` with correlations, on rotated
surface-code memories. It needs Stim and PyMatching.

`start` gives the milliseconds of `demdec --version` as pip installs it, and as `dotnet publish` makes it.
"""

import argparse
import functools
import itertools
import time
from typing import Any, Callable, Iterable

import numpy as np

import common
import demdec

DISTANCES, NOISES = (5, 11), (0.001, 0.004)


def seconds_for(decode: Callable[[Any], Any], shots: Iterable[Any]) -> float:
    start = time.process_time()
    for shot in shots:
        decode(shot)
    return time.process_time() - start


def print_alone(call: argparse.Namespace) -> None:
    import pymatching

    common.print_heading("distance", "p", "PyMatching, µs", "ours, µs", "ratio", text=0)
    for distance, noise in itertools.product(DISTANCES, NOISES):
        circuit = common.memory(distance, distance, noise)
        shots = list(circuit.compile_detector_sampler(seed=1).sample(call.shots).astype(np.uint8))
        matching = pymatching.Matching.from_stim_circuit(circuit, enable_correlations=True)
        decoder = demdec.Decoder.from_stim_circuit(circuit, call.preset)
        if not np.array_equal([decoder.decode(shot) for shot in shots], decoder.decode_batch(shots)):
            raise SystemExit("A lone shot's prediction is not that of a batch.")

        by_matching = functools.partial(matching.decode, enable_correlations=True)
        runs = [[seconds_for(by_matching, shots), seconds_for(decoder.decode, shots)] for _ in range(call.rounds)]
        theirs, ours = np.median(runs, axis=0) / len(shots) * 1e6
        common.print_row(distance, noise, f"{theirs:.1f}", f"{ours:.1f}", f"{ours / theirs:.2f}")


def print_start(call: argparse.Namespace) -> None:
    common.print_heading("published, ms", "installed by pip, ms", "ratio", text=0)
    runs = [[common.measure(command, "--version").cpu_seconds for command in (call.published, call.installed)]
            for _ in range(call.rounds)]
    theirs, ours = np.median(runs, axis=0) * 1e3
    common.print_row(f"{theirs:.0f}", f"{ours:.0f}", f"{ours / theirs:.2f}")


def main() -> None:
    parser = common.parser(__doc__, takes_demdec=False)
    tables = parser.add_subparsers(required=True, dest="table")
    alone, start = tables.add_parser("alone"), tables.add_parser("start")
    alone.add_argument("--preset", default="fast")
    alone.add_argument("--shots", type=int, default=2048)
    start.add_argument("published", help="the path of the demdec that dotnet publish made")
    start.add_argument("installed", help="the path of the demdec that pip installed")
    for table, show, rounds in (alone, print_alone, 3), (start, print_start, 31):
        table.add_argument("--rounds", type=int, default=rounds, help="the median of this many runs counts")
        table.set_defaults(show=show)
    call = parser.parse_args()
    call.show(call)


if __name__ == "__main__":
    main()
