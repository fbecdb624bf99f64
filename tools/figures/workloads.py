#!/usr/bin/env python3
"""Measures mistakes and time of each decoder on a folder of workloads, and prints the tables of docs/figures.md.

Each workload is a folder with model.dem, dets.b8 and obs.b8. Our presets, and PyMatching if it is on PATH and the
model is decomposed, are timed as whole processes on one thread, in turn. Any other NAME.b8 in the folder holds a
peer's stored predictions for the first shots. Its time comes from an optional index.json beside the workloads,
{workload: {"peers": {NAME: microseconds a shot}}}, scaled by how fast correlated PyMatching runs here.
"""

import json
import shutil
import statistics
from dataclasses import dataclass
from pathlib import Path

import matplotlib.figure
import numpy as np
import numpy.typing as npt

import common

OURS = ("fast", "accurate")
DISCARDED = (0.0, 0.001, 0.01, 0.03, 0.1)


@dataclass
class Result:
    wrong: npt.NDArray[np.bool_]
    microseconds: float | None
    stored: bool = False
    gaps: npt.NDArray[np.float64] | None = None


Results = dict[str, dict[str, Result]]


class Workload:
    def __init__(self, folder: Path, demdec: str) -> None:
        self.folder = folder
        sizes = json.loads(common.run(demdec, "info", "--json", "--dem", folder / "model.dem"))
        self.width = (sizes["observables"] + 7) // 8
        self.truth = self.read(folder / "obs.b8")

    def read(self, path: Path) -> npt.NDArray[np.uint8]:
        return np.fromfile(path, dtype=np.uint8).reshape(-1, self.width)

    def wrong(self, path: Path) -> npt.NDArray[np.bool_]:
        predictions = self.read(path)
        return np.asarray((predictions != self.truth[:len(predictions)]).any(axis=1))

    def predict(self, command: list[str], out: Path) -> float:
        """Runs a decoder, and returns its microseconds a shot."""
        run = common.measure(command[0], "predict", "--dem", self.folder / "model.dem", "--in", self.folder / "dets.b8",
                             "--in_format", "b8", "--out", out, "--out_format", "b8", *command[1:])
        return run.seconds / len(self.truth) * 1e6


def measure(workload: Workload, demdec: str, runs: int, scratch: Path) -> dict[str, Result]:
    commands = {preset: [demdec, "--threads", "1", "--preset", preset] for preset in OURS}
    if shutil.which("pymatching") and "^" in (workload.folder / "model.dem").read_text():
        commands |= {"pymatching": ["pymatching"], "correlated": ["pymatching", "--enable_correlations"]}

    rounds = [{name: workload.predict(command, scratch / name) for name, command in commands.items()}
              for _ in range(runs)]
    results = {name: Result(workload.wrong(scratch / name), min(times[name] for times in rounds)) for name in commands}
    for preset in OURS:
        workload.predict([demdec, "--preset", preset, "--gaps_out", str(scratch / "gaps")], scratch / preset)
        results[preset].gaps = np.loadtxt(scratch / "gaps", ndmin=1)
    for path in sorted(workload.folder.glob("*.b8")):
        if path.stem not in ("dets", "obs", *results):
            results[path.stem] = Result(workload.wrong(path), None, stored=True)
    return results


def add_stored_times(results: Results, index: Path) -> None:
    stored = {name: facts["peers"] for name, facts in json.loads(index.read_text()).items() if name in results}
    ratios = [(results[name]["correlated"].microseconds or 0) / peers["correlated"] for name, peers in stored.items()
              if "correlated" in peers and "correlated" in results[name] and not results[name]["correlated"].stored]
    for name, peers in stored.items():
        for peer, result in results[name].items():
            if result.stored and ratios and peer in peers:
                result.microseconds = peers[peer] * statistics.median(ratios)


def print_table(header: list[str], rows: list[list[str]]) -> None:
    common.print_heading(*header)
    for row in rows:
        common.print_row(*row)
    print()


def cell(result: Result | None) -> str:
    return "" if result is None else f"{result.wrong.sum():,} in {duration(result)}"


def duration(result: Result) -> str:
    if result.microseconds is None:
        return "unknown time"
    return f"{'~' * result.stored}{float(f'{result.microseconds:.3g}'):,.9g} µs"


def print_tables(results: Results) -> None:
    live = [*OURS, "correlated", "pymatching"]
    print_table(["workload", "shots", *live], [
        [name, f"{len(row['fast'].wrong):,}", *(cell(row.get(decoder)) for decoder in live)]
        for name, row in results.items()])
    print_table(["workload", "peer", "shots", "its mistakes and time", *OURS], [
        [name, peer, f"{len(result.wrong):,}", cell(result),
         *(f"{row[preset].wrong[:len(result.wrong)].sum():,}" for preset in OURS)]
        for name, row in results.items() for peer, result in row.items() if peer not in live])
    print_table(["workload", *(f"{100 * share:g}%" for share in DISCARDED)], [
        [name, *(" / ".join(str(mistakes_kept(row[preset], share)) for preset in OURS) for share in DISCARDED)]
        for name, row in results.items() if row["fast"].wrong.sum() >= 20])


def mistakes_kept(result: Result, discarded: float) -> int:
    assert result.gaps is not None
    least_sure_first = np.argsort(result.gaps, kind="stable")
    return int(result.wrong[least_sure_first[round(discarded * len(least_sure_first)):]].sum())


def plot(results: Results, path: Path) -> None:
    shown = {name: row for name, row in results.items() if row["accurate"].wrong.sum() >= 10}
    decoders = list(dict.fromkeys(decoder for row in shown.values() for decoder in row))
    rows = (len(shown) + 3) // 4
    figure = matplotlib.figure.Figure(figsize=(12, 2.9 * rows + 0.5))
    legend = {}
    for place, (name, row) in enumerate(shown.items(), start=1):
        axes = figure.add_subplot(rows, 4, place, title=name, xscale="log", yscale="log")
        axes.grid(alpha=0.3, which="both", axis="y")
        for decoder, result in row.items():
            if result.microseconds is not None and (mistakes := result.wrong.sum()):
                shots, label = len(result.wrong), f"demdec {decoder}" if decoder in OURS else decoder
                legend[label] = axes.errorbar(
                    result.microseconds, mistakes / shots, np.sqrt(mistakes) / shots, capsize=2,
                    fmt="o" if decoder in OURS else "s", color=f"C{decoders.index(decoder)}")
    figure.supxlabel("microseconds a shot")
    figure.supylabel("mistakes a shot")
    figure.legend(legend.values(), legend.keys(), loc="upper center", ncol=len(legend))
    figure.tight_layout(rect=(0, 0, 1, 1 - 0.3 / figure.get_figheight()))
    figure.savefig(path, dpi=110)


def main() -> None:
    parser = common.parser(__doc__)
    parser.add_argument("workloads", type=Path, help="a folder of workloads, such as dem-fixtures")
    parser.add_argument("--runs", type=int, default=3, help="the best time of this many counts")
    parser.add_argument("--plot", type=Path, help="where to draw mistakes against time")
    args = parser.parse_args()

    folders = sorted(path.parent for path in args.workloads.glob("*/dets.b8"))
    if not folders:
        parser.error(f"no folder in {args.workloads} holds a dets.b8")
    with common.scratch() as scratch:
        results = {folder.name: measure(Workload(folder, args.demdec), args.demdec, args.runs, scratch)
                   for folder in folders}
    if (index := args.workloads / "index.json").exists():
        add_stored_times(results, index)
    print_tables(results)
    if args.plot:
        plot(results, args.plot)


if __name__ == "__main__":
    main()
