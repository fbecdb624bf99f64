#!/usr/bin/env python3
"""Repeats the paper's code-capacity figures, and prints each as a table.

The sweeps keep their statistics in --out, and resume from there.
"""

import argparse
import json
import pathlib
import random
from typing import Any

import common
from common import print_heading, print_row

ODD, EVEN = "7,9,11,13,15,17", "8,10,12,14,16,18"

# Family: distances, error rates, and the paper's OSD4-2 and ADOSD4 thresholds.
THRESHOLDS = {
    "toric": (EVEN, "0.161,0.171,0.181,0.191", 17.52, 17.52),
    "surface": (ODD, "0.161,0.171,0.181,0.191", 17.67, 17.67),
    "color666": (ODD, "0.137,0.147,0.157,0.167", 15.41, 15.18),
    "color488": (ODD, "0.137,0.147,0.157,0.167", 15.09, 14.69),
    "xzzx": (ODD, "0.161,0.171,0.181,0.191", 17.72, 17.72),
}

# AMBP4 takes thousands of iterations a shot, so it gets smaller codes.
ADAPTIVE_THRESHOLDS = {
    "toric": ("6,10,14", "0.14,0.16,0.18,0.2", 17.5),
    "surface": ("5,9,13", "0.12,0.14,0.16,0.18", 16.0),
}

# Error rate: the paper's mean iterations on [[175,7,7]], with T = 200.
ITERATIONS = {0.1: 194.46, 0.056: 97.67, 0.032: 23.51, 0.018: 6.31,
              0.01: 2.44, 0.007: 1.70, 0.0056: 1.23}


class Runner:
    def __init__(self, args: argparse.Namespace) -> None:
        self.args = args

    def run(self, *words: object, given: str | None = None) -> str:
        return common.run(self.args.demdec, *words, given=given)

    def shots(self, usual: int) -> int:
        return max(1, round(usual * float(self.args.scale)))

    def sweep(self, name: str, shots: int, *words: object) -> str:
        return self.run(
            "sweep", *words, "--max_shots", self.shots(shots), "--seed", 1,
            "--threads", self.args.threads,
            "--out", self.args.out / f"{name}.csv")

    def thresholds(self, name: str) -> dict[str, str]:
        found = self.run("threshold", self.args.out / f"{name}.csv", "--json")
        return {fit["name"]: interval(fit)
                for fit in json.loads(found)["decoders"]}


def interval(fit: dict[str, Any]) -> str:
    if fit["threshold"] is None:
        return "no crossing"
    middle, low, high = (100 * fit[k] for k in ("threshold", "low", "high"))
    return f"{middle:.2f} ({low:.2f} to {high:.2f})"


def thresholds(runner: Runner) -> None:
    print_heading("family", "OSD4-2, paper", "OSD4-2", "ADOSD4, paper",
                  "ADOSD4")
    for family, (distances, rates, osd, adosd) in THRESHOLDS.items():
        runner.sweep(family, 16_384, "--code", family, "--p", rates,
                     "--distances", distances, "--decoders", "osd4-2,adosd4")
        ours = runner.thresholds(family)
        print_row(f"`{family}`", osd, ours["osd4-2"], adosd, ours["adosd4"])


def adaptive(runner: Runner) -> None:
    print_heading("family", "distances", "AMBP4, paper", "AMBP4")
    for family, (distances, rates, paper) in ADAPTIVE_THRESHOLDS.items():
        name = f"{family}-ambp4"
        runner.sweep(name, 3_072, "--code", family, "--p", rates,
                     "--distances", distances, "--decoders", "ambp4")
        print_row(f"`{family}`", distances, f"about {paper}",
                  runner.thresholds(name)["ambp4"])


def bicycle(runner: Runner) -> None:
    point = ("--code", "bb", "--sizes", 144, "--p", 0.03, "--decoders")
    print(runner.sweep("bb", 10_000_000, *point, "adosd4,ambp4"))
    print(runner.sweep("bb-alpha", 3_000_000, *point, "adosd4:alpha=1"))


def floor(runner: Runner) -> None:
    print(runner.sweep("lcs", 300_000, "--code", "lcs", "--sizes", 175,
                       "--p", "0.0056,0.01", "--decoders", "adosd4,ambp4"))


def draw_syndromes(checks: list[str], p: float, shots: int) -> str:
    """Syndromes of depolarizing errors, in the 01 format."""
    flips = [
        [int("".join("0" if check[qubit] in ("I", pauli) else "1"
                     for check in checks), 2) for pauli in "XYZ"]
        for qubit in range(len(checks[0]))]
    source, lines = random.Random(1), []
    for _ in range(shots):
        syndrome = 0
        for choices in flips:
            if source.random() < p:
                syndrome ^= source.choice(choices)
        lines.append(f"{syndrome:0{len(checks)}b}\n")
    return "".join(lines)


def iterations(runner: Runner) -> None:
    code, most = ("--code", "lcs", "--size", 175), 200
    checks = json.loads(runner.run("code", *code, "--json"))["checks"]
    path = runner.args.out / "iterations.json"
    print_heading("p", "paper", "ours", "difference")
    for p, paper in ITERATIONS.items():
        shots = runner.shots(min(100_000, round(1e6 / paper)))
        runner.run("correct", *code, "--p", p, "--stats_out", path,
                   "--decoder", f"osd4-0:iterations={most}",
                   "--threads", runner.args.threads,
                   given=draw_syndromes(checks, p, shots))
        stats = json.loads(path.read_text())
        failed = stats["post_processed"] / shots
        mean = (1 - failed) * stats["mean_iterations_converged"]
        mean += failed * most
        print_row(p, f"{paper:.2f}", f"{mean:.2f}", f"{mean / paper - 1:+.0%}")


def main() -> None:
    figures = {figure.__name__: figure for figure in
               (thresholds, adaptive, bicycle, floor, iterations)}
    parser = common.parser(__doc__)
    parser.add_argument("figure", choices=figures)
    parser.add_argument("--out", type=pathlib.Path,
                        default=pathlib.Path("artifacts/code-figures"))
    parser.add_argument("--scale", type=float, default=1,
                        help="multiplies every number of shots")
    parser.add_argument("--threads", type=int, default=0)
    args = parser.parse_args()
    args.out.mkdir(parents=True, exist_ok=True)
    figures[args.figure](Runner(args))


if __name__ == "__main__":
    main()
