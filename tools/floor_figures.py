#!/usr/bin/env python3
"""Estimates low rates of the surface code beside correlated matching's.

It prints the table of docs/estimates.md, and needs Stim and PyMatching.
Estimates are kept in --out, and one that is there with as many trials as
are asked for is not made again.
"""

import argparse
import json
import pathlib
import subprocess
from typing import Any

ERROR_RATES = [0.001, 0.0005]

# A larger code has farther to descend, and more faults to shed on the way.
TRIALS = {7: 120_000, 9: 120_000, 11: 250_000, 13: 500_000, 15: 800_000}

Estimate = dict[str, Any]


def stored(path: pathlib.Path, decoder: str, d: int, p: float) -> Estimate:
    """The estimate with the most trials, or one of no trials."""
    lines = path.read_text().splitlines() if path.exists() else []
    found: list[Estimate] = [{"trials": 0}]
    for row in map(json.loads, lines):
        metadata = row["json_metadata"]
        if (row["decoder"], metadata["d"], metadata["p"]) == (decoder, d, p):
            found.append(row)
    return max(found, key=lambda row: int(row["trials"]))


def estimate(
    args: argparse.Namespace, decoder: str, d: int, p: float
) -> Estimate:
    trials = round(TRIALS[d] * args.scale)
    if stored(args.out, decoder, d, p)["trials"] < 0.9 * trials:
        words = [
            args.demdec, "estimate", "--distance", d, "--p", p,
            "--decoders", decoder, "--max_shots", trials, "--seed", 1,
            "--threads", args.threads, "--out", args.out,
        ]
        subprocess.run(
            list(map(str, words)), check=True, stdout=subprocess.DEVNULL)
    return stored(args.out, decoder, d, p)


def cell(row: Estimate) -> str:
    if row["rate"] is None:
        return "no confident number"
    text = "{rate:.1e} ({low:.1e} to {high:.1e})".format_map(row)
    return text.replace("e-0", "e-")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("demdec", help="the built command")
    parser.add_argument("--out", type=pathlib.Path, default="floor.jsonl")
    parser.add_argument("--scale", type=float, default=1,
                        help="multiplies the trials")
    parser.add_argument("--threads", type=int, default=0)
    parser.add_argument("--distances", type=int, nargs="+",
                        choices=TRIALS, default=list(TRIALS))
    parser.add_argument("--decoders", nargs="+",
                        default=["demdec", "pymatching-correlated"])
    args = parser.parse_args()

    names = " | ".join(f"`{decoder}`" for decoder in args.decoders)
    print(f"| d | p | trials | {names} |")
    print("|--:|--:|--:|" + "---|" * len(args.decoders))
    for d in args.distances:
        for p in ERROR_RATES:
            rows = [estimate(args, name, d, p) for name in args.decoders]
            trials = round(TRIALS[d] * args.scale)
            cells = " | ".join(map(cell, rows))
            print(f"| {d} | {p} | {trials:,} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
