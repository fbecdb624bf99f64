#!/usr/bin/env python3
"""Estimates low rates of the surface code beside correlated matching's.

It prints the table of docs/estimates.md, and needs Stim and PyMatching.
Matching guides our estimates. They are kept in --out, and a point that is
there with as many trials as are asked for is not estimated again.
"""

import argparse
import json
import pathlib
import subprocess
from typing import Any

ERROR_RATES = [0.001, 0.0005]
OURS, GUIDE = "demdec", "pymatching-correlated"
OUR_TRIALS = 100_000

# For each error rate. A larger code has farther to descend, and more faults
# to shed on the way.
GUIDE_TRIALS = {
    7: [250_000, 250_000],
    9: [250_000, 250_000],
    11: [400_000, 400_000],
    13: [700_000, 800_000],
    15: [1_200_000, 3_000_000],
}

Estimate = dict[str, Any]


def stored(path: pathlib.Path, decoder: str, d: int, p: float) -> Estimate:
    """The latest estimate, or one of no trials."""
    lines = path.read_text().splitlines() if path.exists() else []
    for row in map(json.loads, reversed(lines)):
        metadata = row["json_metadata"]
        if (row["decoder"], metadata["d"], metadata["p"]) == (decoder, d, p):
            return dict(row)
    return {"trials": 0}


def estimate(args: argparse.Namespace, d: int, p: float, trials: int) -> None:
    words = [
        args.demdec, "estimate", "--distance", d, "--p", p,
        "--decoders", f"{OURS},{GUIDE}", "--guide", GUIDE,
        "--guide_shots", trials, "--max_shots", round(OUR_TRIALS * args.scale),
        "--seed", 1, "--threads", args.threads, "--out", args.out,
    ]
    subprocess.run(
        list(map(str, words)), check=True, stdout=subprocess.DEVNULL)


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
                        choices=GUIDE_TRIALS, default=list(GUIDE_TRIALS))
    args = parser.parse_args()

    print("| d | p | `fast` | correlated PyMatching | its trials |")
    print("|--:|--:|---|---|--:|")
    for d in args.distances:
        for p, usual in zip(ERROR_RATES, GUIDE_TRIALS[d]):
            trials = round(usual * args.scale)
            if (stored(args.out, GUIDE, d, p)["trials"] < 0.9 * trials
                    or "rate" not in stored(args.out, OURS, d, p)):
                estimate(args, d, p, trials)
            cells = " | ".join(
                cell(stored(args.out, name, d, p)) for name in (OURS, GUIDE))
            print(f"| {d} | {p} | {cells} | {trials:,} |", flush=True)


if __name__ == "__main__":
    main()
