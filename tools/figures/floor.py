#!/usr/bin/env python3
"""Estimates low rates of the surface code beside correlated matching's.

It prints the table of docs/estimates.md, and needs Stim and PyMatching.
Matching guides our estimates. They are kept in --out, and resume from there.
"""

import argparse
import json
from typing import Any

import common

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


def estimate(args: argparse.Namespace, d: int, p: float, trials: int) -> dict[str, Estimate]:
    """By decoder."""
    printed = common.run(
        args.demdec, "estimate", "--distance", d, "--p", p, "--decoders", f"{OURS},{GUIDE}", "--guide", GUIDE,
        "--guide_shots", trials, "--max_shots", round(OUR_TRIALS * args.scale),
        "--seed", 1, "--threads", args.threads, "--out", args.out, "--json")
    return {row["decoder"]: row for row in map(json.loads, printed.splitlines())}


def cell(row: Estimate) -> str:
    if row["rate"] is None:
        return "no confident number"
    text = "{rate:.1e} ({low:.1e} to {high:.1e})".format_map(row)
    return text.replace("e-0", "e-")


def main() -> None:
    parser = common.parser(__doc__)
    parser.add_argument("--out", default="floor.jsonl")
    parser.add_argument("--scale", type=float, default=1,
                        help="multiplies the trials")
    parser.add_argument("--threads", type=int, default=0)
    parser.add_argument("--distances", type=int, nargs="+",
                        choices=GUIDE_TRIALS, default=list(GUIDE_TRIALS))
    args = parser.parse_args()

    common.print_heading("d", "p", "`fast`", "correlated PyMatching", "its trials")
    for d in args.distances:
        for p, usual in zip(ERROR_RATES, GUIDE_TRIALS[d]):
            trials = round(usual * args.scale)
            rows = estimate(args, d, p, trials)
            common.print_row(d, p, cell(rows[OURS]), cell(rows[GUIDE]), f"{trials:,}")


if __name__ == "__main__":
    main()
