#!/usr/bin/env python3
"""Measures how time and memory grow with the size of a surface-code memory. Needs Stim, and Linux for the memory.

The time a shot is the difference between a run of some shots and a run of twice as many, which leaves start-up out.
"""

import argparse
import os
import subprocess
import tempfile
import time
from pathlib import Path

# Distance, rounds, error rate and shots.
POINTS = [(5, 25, 0.002, 200_000), (5, 250, 0.002, 20_000), (25, 25, 0.001, 4_000)]


def run(command: list[str]) -> tuple[float, float]:
    """The seconds and the peak megabytes of a process."""
    start = time.perf_counter()
    _, status, usage = os.wait4(os.posix_spawnp(command[0], command, os.environ), 0)
    if status:
        raise SystemExit(f"{command[0]} failed")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def measure(demdec: str, folder: Path, shots: int, runs: int) -> tuple[float, float]:
    shots_file, half = folder / "dets.b8", folder / "half.b8"
    with shots_file.open("rb") as source, half.open("wb") as target:
        os.sendfile(target.fileno(), source.fileno(), 0, shots_file.stat().st_size // 2)
    predict = [demdec, "predict", "--threads", "1", "--dem", str(folder / "model.dem"), "--in_format", "b8",
               "--out", os.devnull, "--in"]
    pairs = [(run([*predict, str(shots_file)]), run([*predict, str(half)])) for _ in range(runs)]
    (whole_seconds, megabytes), (half_seconds, _) = (min(results) for results in zip(*pairs))
    return (whole_seconds - half_seconds) / (shots / 2) * 1e6, megabytes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("demdec", help="the demdec command")
    parser.add_argument("--runs", type=int, default=3, help="the best time of this many counts")
    args = parser.parse_args()

    print("| distance | rounds | p | µs a shot | peak MB |\n|---|---|---|---|---|")
    for distance, rounds, p, shots in POINTS:
        with tempfile.TemporaryDirectory() as folder:
            flags = f"--distance {distance} --rounds {rounds} --p {p} --shots {shots} --seed 1".split()
            subprocess.run([args.demdec, "generate", *flags, "--out", folder], check=True, stdout=subprocess.DEVNULL)
            microseconds, megabytes = measure(args.demdec, Path(folder), shots, args.runs)
        print(f"| {distance} | {rounds} | {p} | {microseconds:.1f} | {megabytes:.0f} |", flush=True)


if __name__ == "__main__":
    main()
