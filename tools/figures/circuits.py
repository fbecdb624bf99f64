#!/usr/bin/env python3
"""Prints the figures of docs/circuits.md, which need Stim.

codes:    memory circuits for colour, bicycle and lift-connected codes, and their rates
distance: our search for the distance beside Stim's search for hyperedges
"""

import argparse
import csv
import io
import json
import re
import sys
from pathlib import Path

import common

CODES = [("color666", 19), ("color666", 37), ("color488", 31), ("bb", 72), ("bb", 90), ("lcs", 65)]
SEARCHED = [("color666", 19), ("color666", 37), ("bb", 72)]
ERROR_RATE = 0.002

# Stim's search is cut off at a number of detection events, and takes more memory and time with each.
STIM_EVENTS = 4
STIM_SEARCH = """
import os, resource, stim, sys

def search():
    resource.setrlimit(resource.RLIMIT_AS, (3 << 30, 3 << 30))
    resource.setrlimit(resource.RLIMIT_CPU, (10, 10))
    try:
        return len(stim.Circuit.from_file(sys.argv[1]).search_for_undetectable_logical_errors(
            dont_explore_detection_event_sets_with_size_above=int(sys.argv[2]), dont_explore_edges_with_degree_above=4,
            dont_explore_edges_increasing_symptom_degree=False, canonicalize_circuit_errors=True))
    except (MemoryError, ValueError) as error:
        return "over 3 GB" if isinstance(error, MemoryError) else "none found"

if os.fork() == 0:
    print(search())
elif os.wait()[1] != 0:
    print("over 10 s")
"""


def code_flags(family: str, qubits: int) -> list[object]:
    return ["--code", family, "--size", qubits, "--noise", "si1000"]


def rate_cell(demdec: str, stats: Path) -> str:
    [row] = csv.DictReader(io.StringIO(common.run(demdec, "table", stats, "--csv")))
    errors, shots = int(row["errors"]), int(row["shots"])
    return f"{errors / shots:.1e} ({errors} in {shots:,})".replace("e-0", "e-") if errors else f"0 in {shots:,}"


def codes(args: argparse.Namespace) -> None:
    common.print_heading("`--code`", "code", "depth", "circuit distance", "logical errors a shot", text=2)
    for family, qubits in CODES:
        with common.scratch() as folder:
            stats = folder / "stats.csv"
            messages = common.measure(
                args.demdec, "sweep", *code_flags(family, qubits), "--p", ERROR_RATE,
                "--max_shots", args.shots, "--max_errors", 100, "--seed", 1, "--out", stats).messages
            [(code, depth, distance)] = re.findall(r"(\S+): .* depth (\d+), circuit distance (.*?) \(", messages)
            common.print_row(f"`{family}`", code, depth, distance, rate_cell(args.demdec, stats))


def stim_cell(circuit: Path, our_seconds: float) -> str:
    searched = common.measure(sys.executable, "-c", STIM_SEARCH, circuit, STIM_EVENTS)
    found = searched.output.strip()
    return f"{found}, in {searched.cpu_seconds / our_seconds:.2g}x" if found.isdigit() else found


def distance(args: argparse.Namespace) -> None:
    common.print_heading("circuit", "`demdec distance`", f"Stim, up to {STIM_EVENTS} events")
    for family, qubits in SEARCHED:
        with common.scratch() as folder:
            built = common.measure(
                args.demdec, "generate", *code_flags(family, qubits), "--p", 0.001, "--shots", 0, "--out", folder)
            circuit = folder / "circuit.stim"
            ours = common.measure(args.demdec, "distance", "--circuit", circuit, "--max_tries", 30, "--json")
            common.print_row(
                f"`{family}` {built.output.split()[3].rstrip(':')}",
                f"{json.loads(ours.output)['distance']}, in {ours.cpu_seconds:.2g} s",
                stim_cell(circuit, ours.cpu_seconds))


def main() -> None:
    parser = common.parser(__doc__)
    parser.add_argument("table", choices=["codes", "distance"])
    parser.add_argument("--shots", type=int, default=50_000, help="the most at a point")
    args = parser.parse_args()
    {"codes": codes, "distance": distance}[args.table](args)


if __name__ == "__main__":
    main()
