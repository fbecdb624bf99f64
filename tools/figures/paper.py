#!/usr/bin/env python3
"""Repeats the paper's table of decoding statistics with `--preset paper`.

The models are the distance-9 rotated memory without its X detectors. They are
read from --models, as p0.001.dem and so on, or else made with Stim.
"""

import argparse
import json
import math
import pathlib
from typing import NamedTuple

import common


class Published(NamedTuple):
    post_processed: float
    length: float
    stage2_failures: float
    iterations: float
    error_rate: float


PAPER = {
    0.01: Published(99.97, 229.53, 1.19, 6.21, 0.139676),
    0.007: Published(96.85, 113.27, 4.33, 5.67, 0.038104),
    0.005: Published(79.12, 62.34, 8.61, 5.15, 0.00865),
    0.003: Published(36.88, 32.85, 8.88, 4.53, 0.000745),
    0.002: Published(16.41, 22.67, 3.95, 4.07, 0.000096),
    0.001: Published(3.90, 14.99, 0.92, 3.50, 0.000005),
}

# The authors embed the 1,945 mechanisms in as many qubits, with 400 checks.
EMBEDDED_FREE_COLUMNS = 2 * 1945 - 400


def make_model(p: float, path: pathlib.Path) -> None:
    import stim

    circuit = common.memory(9, 9, p).flattened()
    # Only the Z checks have a detector in the first round.
    places = circuit.get_detector_coordinates().values()
    z_checks = {(x, y) for x, y, t in places if t == 0}
    kept = stim.Circuit()
    for step in circuit:
        place = tuple(step.gate_args_copy()[:2])
        if step.name != "DETECTOR" or place in z_checks:
            kept.append(step)
    kept.detector_error_model().to_file(path)


def measure(args: argparse.Namespace, model: pathlib.Path,
            scratch: pathlib.Path) -> dict[str, float]:
    stats = scratch / "stats.json"
    common.sample(args.demdec, model, args.shots, args.seed, scratch)
    run = common.count_mistakes(
        args.demdec, model, scratch, "--preset", "paper", "--threads", args.threads, "--stats_out", stats)
    return {**json.loads(stats.read_text()), "mistakes": run.mistakes}


def row(p: float, ours: dict[str, float]) -> list[str]:
    paper, shots, post = PAPER[p], ours["shots"], ours["post_processed"]
    failures = ours["stage1_failures"] + ours["stage2_failures"]
    length = ours["mean_free"] + EMBEDDED_FREE_COLUMNS * failures / post
    rate = ours["mistakes"] / shots
    margin = 1.96 * math.sqrt(rate * (1 - rate) / shots)
    return [
        f"{p}",
        f"{paper.post_processed:.2f} / {100 * post / shots:.2f}",
        f"{paper.length:.1f} / {length:.1f} ({ours['mean_free']:.1f})",
        f"0 / {ours['stage1_failures']}",
        f"{paper.stage2_failures:.1f} / "
        f"{1e4 * ours['stage2_failures'] / shots:.1f}",
        f"{paper.iterations:.2f} / {ours['mean_iterations_converged']:.2f}",
        f"{paper.error_rate:.6f} / {rate:.6f} ± {margin:.6f}",
    ]


def main() -> None:
    parser = common.parser(__doc__)
    parser.add_argument("--models", type=pathlib.Path)
    parser.add_argument("--shots", type=int, default=200_000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--threads", type=int, default=0)
    args = parser.parse_args()

    common.print_heading("p", "post-processed, %", "length after RSR (`mean_free`)", "stage-1 failures",
                         "stage-2 failures per 10,000", "iterations when converged", "logical error rate")
    with common.scratch() as scratch:
        for p in PAPER:
            model = (args.models or scratch) / f"p{p}.dem"
            if args.models is None:
                make_model(p, model)
            common.print_row(*row(p, measure(args, model, scratch)))


if __name__ == "__main__":
    main()
