#!/usr/bin/env python3
"""Measures how time and memory grow with the size of a surface-code memory. Needs Stim, and Linux for the memory.

The time a shot is the difference between a run of some shots and a run of twice as many, which leaves start-up out.
"""

import os
from pathlib import Path

import common

# Distance, rounds, error rate and shots.
POINTS = [(5, 25, 0.002, 200_000), (5, 250, 0.002, 20_000), (25, 25, 0.001, 40_000)]


def measure(demdec: str, folder: Path, shots: int, runs: int) -> tuple[float, float]:
    shots_file, half = folder / "dets.b8", folder / "half.b8"
    with shots_file.open("rb") as source, half.open("wb") as target:
        os.sendfile(target.fileno(), source.fileno(), 0, shots_file.stat().st_size // 2)
    predict = [demdec, "predict", "--threads", "1", "--dem", str(folder / "model.dem"), "--in_format", "b8",
               "--out", os.devnull, "--in"]
    pairs = [(common.measure(*predict, shots_file), common.measure(*predict, half)) for _ in range(runs)]
    whole, halved = (min(results) for results in zip(*pairs))
    return (whole.seconds - halved.seconds) / (shots / 2) * 1e6, whole.megabytes


def main() -> None:
    parser = common.parser(__doc__)
    parser.add_argument("--runs", type=int, default=3, help="the best time of this many counts")
    args = parser.parse_args()

    common.print_heading("distance", "rounds", "p", "µs a shot", "peak MB")
    for distance, rounds, p, shots in POINTS:
        with common.scratch() as folder:
            common.run(args.demdec, "generate", "--distance", distance, "--rounds", rounds, "--p", p,
                       "--shots", shots, "--seed", 1, "--out", folder)
            microseconds, megabytes = measure(args.demdec, folder, shots, args.runs)
        common.print_row(distance, rounds, p, common.two_digits(microseconds), f"{megabytes:.0f}")


if __name__ == "__main__":
    main()
