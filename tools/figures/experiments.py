#!/usr/bin/env python3
"""Measures priors for each shot, sliding windows and streams, in CPU time on one thread.

Needs Stim, PyMatching, and Linux for the memory.
"""

import argparse
import time
from pathlib import Path
from typing import Any

import numpy as np
import pymatching
import stim

import common
from common import memory, print_heading, print_row, timed
from demdec import Decoder


def mistakes(predictions: Any, truth: Any) -> int:
    return int(np.any(np.asarray(predictions) != truth, axis=1).sum())


def soft_readout(call: argparse.Namespace) -> None:
    """The manual's example, beside a decoder that is built afresh for each of the first shots."""
    circuit = stim.Circuit.generated(
        "surface_code:rotated_memory_z", distance=5, rounds=10, after_clifford_depolarization=0.002)
    converter, detectors = circuit.compile_m2d_converter(skip_reference_sample=True), circuit.num_detectors
    flipped = converter.convert(measurements=np.eye(circuit.num_measurements, dtype=bool), append_observables=True)
    gates = Decoder.from_stim_circuit(circuit)
    checks = np.hstack([gates.to_check_matrix(dense=True), flipped[:, :detectors].T])
    flips = np.hstack([gates.to_observable_matrix(dense=True), flipped[:, detectors:].T])

    def build(readout: Any) -> Decoder:
        return Decoder.from_check_matrix(checks, np.append(gates.column_priors, readout), flips)

    outcomes = circuit.compile_sampler(seed=1).sample(call.shots)
    signals = 1 - 2.0 * outcomes + np.random.default_rng(1).normal(0, 0.5, outcomes.shape)
    shots, truth = converter.convert(measurements=signals < 0, separate_observables=True)
    priors, named = 1 / (1 + np.exp(2 * np.abs(signals) / 0.5 ** 2)), gates.num_columns + np.arange(len(flipped))
    decoder = build(np.full(len(named), 0.0228))
    decoder.decode_batch(shots[:100], priors=priors[:100], errors=named)
    hard, hard_time = timed(decoder.decode_batch, shots, threads=1)
    soft, soft_time = timed(decoder.decode_batch, shots, priors=priors, errors=named, threads=1)
    rebuilt = [build(row).decode(shot) for row, shot in zip(priors[:call.rebuilt], shots)]
    first = slice(len(rebuilt))
    print_heading(f"priors of the {len(named)} measurements", f"mistakes in {len(shots):,}", "µs a shot",
                  f"mistakes in the first {len(rebuilt):,}", text=1)
    for name, predictions, spent in ("their mean", hard, hard_time), ("each shot's own", soft, soft_time):
        print_row(name, f"{mistakes(predictions, truth):,}", f"{1e6 * spent / len(shots):.1f}",
                  mistakes(predictions[first], truth[first]))
    print_row("a decoder built for each shot", "", "", mistakes(rebuilt, truth[first]))


def accuracy(call: argparse.Namespace) -> None:
    """Windows of 2d that commit d, beside whole decoding."""
    circuits = [(f"surface, p = {p}", memory(d, 8 * d, p), d, 2) for d, p in ((5, 0.003), (7, 0.004))]
    circuits += [(Path(path).stem, stim.Circuit.from_file(path), int(d), int(axis)) for path, d, axis in call.circuit]
    print_heading("circuit", "d", "rounds", "shots", "mistakes, whole", "in windows", "ratio", "µs a shot, whole",
                  "in windows", text=1)
    for name, circuit, distance, axis in circuits:
        shots, truth = circuit.compile_detector_sampler(seed=1).sample(call.shots, separate_observables=True)
        windowed = Decoder.from_stim_circuit(circuit, window=2 * distance, commit=distance, round_coordinate=axis)
        runs = [timed(each.decode_batch, shots, threads=1) for each in (Decoder.from_stim_circuit(circuit), windowed)]
        whole, cut = (mistakes(predictions, truth) for predictions, _ in runs)
        print_row(name, distance, windowed.open_stream().num_rounds - 1, f"{len(shots):,}", whole, cut,
                  f"{cut / max(whole, 1):.2f}", *(f"{1e6 * spent / len(shots):,.0f}" for _, spent in runs))


def length(call: argparse.Namespace) -> None:
    """The command on a distance-5 memory at p = 0.001, with four million rounds in all."""
    print_heading("rounds", "shots", "mistakes", "µs a round", "peak MB", text=0)
    for rounds in 200, 200_000:
        with common.scratch() as folder:
            circuit, count = memory(5, rounds, 0.001), 4_000_000 // rounds
            circuit.detector_error_model().to_file(folder / "dem")
            circuit.compile_detector_sampler(seed=1).sample_write(
                count, filepath=str(folder / "dets.b8"), format="b8",
                obs_out_filepath=str(folder / "obs.b8"), obs_out_format="b8")
            run = common.count_mistakes(
                call.command, folder / "dem", folder, "--window=10", "--commit=5", "--threads=1", "--time")
        print_row(f"{rounds:,}", f"{count:,}", run.mistakes, f"{1e6 * run.decoding_seconds / count / rounds:.2f}",
                  f"{run.megabytes:.0f}")


def stream(call: argparse.Namespace) -> None:
    """Each push of one round from Python, beside PyMatching with correlations on the whole shot of 200 rounds."""
    print_heading("d", "p", "µs a round", "99th percentile of a push, µs", "last push, median µs",
                  "PyMatching, µs a round", "its whole shot, µs", text=0)
    for distance, noise in (5, 0.001), (5, 0.003), (9, 0.001):
        circuit = memory(distance, 200, noise)
        shots = circuit.compile_detector_sampler(seed=1).sample(call.shots).astype(np.uint8)
        decoder = Decoder.from_stim_circuit(circuit, window=2 * distance, commit=distance)
        matching = pymatching.Matching.from_stim_circuit(circuit, enable_correlations=True)
        starts = [decoder.open_stream().detectors_of(index)[0] for index in range(1, 201)]
        pushes = np.empty((len(shots), 201))
        for shot, times in zip(shots.astype(bool), pushes):
            push = decoder.open_stream().push
            for index, events in enumerate(np.split(shot, starts)):
                start = time.thread_time()
                push(events)
                times[index] = (time.thread_time() - start) * 1e6
        theirs = 1e6 * np.mean([timed(matching.decode, shot, enable_correlations=True)[1] for shot in shots][1:])
        print_row(distance, noise, f"{pushes[1:].mean():.1f}", f"{np.percentile(pushes[1:], 99):.0f}",
                  f"{np.median(pushes[:, -1]):.0f}", f"{theirs / 201:.1f}", f"{theirs:,.0f}")


def main() -> None:
    parser = common.parser(__doc__, takes_demdec=False)
    tables = parser.add_subparsers(required=True, dest="table")
    soft, windows, long, streams = (
        tables.add_parser(show.__name__, help=show.__doc__) for show in (soft_readout, accuracy, length, stream))
    soft.add_argument("--rebuilt", type=int, default=5000, help="the shots that get a decoder of their own")
    windows.add_argument("--circuit", nargs=3, action="append", default=[], metavar=("FILE", "D", "ROUND_COORDINATE"))
    long.add_argument("command", help="the path of demdec")
    for table, shots in (soft, 100_000), (windows, 20_000), (streams, 300):
        table.add_argument("--shots", type=int, default=shots)
    call = parser.parse_args()
    globals()[call.table](call)


if __name__ == "__main__":
    main()
