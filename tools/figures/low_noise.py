#!/usr/bin/env python3
"""Sets our error rates at low noise beside Tesseract's published ones.

It prints the table of docs/figures.md and draws its plot, from docs/images/low-noise.csv. With --counts or --times it
first measures those columns again, on MODELS/NAME.dem for each row. Times need `pymatching` on PATH.
"""

import csv
from pathlib import Path

import matplotlib.figure

import common

IMAGES = common.REPOSITORY / "docs" / "images"
PRESETS = ("fast", "accurate")
STYLES = {
    "tesseract": ("Tesseract, as published", "s", "0.35", "0.35"),
    "fast": ("demdec fast", "o", "C0", "white"),
    "accurate": ("demdec accurate", "D", "C3", "C3"),
}
BATCH = 500_000

Row = dict[str, str]


def decode(demdec: str, model: Path, shots: int, seed: int, *commands: list[str]) -> list[tuple[int, float]]:
    """Each command's mistakes and microseconds a shot, as a whole process, on the same fresh shots."""
    with common.scratch() as folder:
        common.sample(demdec, model, shots, seed, folder)
        runs = [common.count_mistakes(program, model, folder, *flags) for program, *flags in commands]
    return [(run.mistakes, run.seconds / shots * 1e6) for run in runs]


def count(row: Row, demdec: str, models: Path) -> None:
    for preset in PRESETS:
        shots = int(row[f"{preset}_shots"])
        row[f"{preset}_errors"] = str(sum(
            decode(demdec, models / f"{row['name']}.dem", min(BATCH, shots - done), done, [demdec, "--preset", preset])
            [0][0] for done in range(0, shots, BATCH)))


def measure_time(row: Row, demdec: str, models: Path, seconds: float) -> None:
    """The last times choose enough shots to last some seconds. Matching takes only the surface codes."""
    model = models / f"{row['name']}.dem"
    for preset in PRESETS:
        commands = {preset: [demdec, "--preset", preset, "--threads", "1"]}
        if preset == "fast" and row["name"].startswith("surface"):
            commands["matching"] = ["pymatching"]
        shots = round(seconds * 1e6 / float(row[f"{preset}_us"]))
        for name, (_, microseconds) in zip(commands, decode(demdec, model, shots, 0, *commands.values())):
            row[f"{name}_us"] = f"{microseconds:.3g}"


def rate(row: Row, decoder: str) -> float:
    return int(row[f"{decoder}_errors"]) / int(row[f"{decoder}_shots"])


def print_table(rows: list[Row]) -> None:
    common.print_heading("circuit", "Tesseract", "`fast`", "ratio", "`accurate`", "ratio", "`fast`, µs",
                         "`accurate`, µs", "matching, µs", text=1)
    for row in rows:
        cells = [row["name"]]
        for decoder in STYLES:
            cells.append(f"{int(row[f'{decoder}_errors']):,} in {int(row[f'{decoder}_shots']) / 1e6:.3g} M")
            cells += [f"{rate(row, decoder) / rate(row, 'tesseract'):.2f}"] * (decoder in PRESETS)
        times = [row[f"{name}_us"] for name in (*PRESETS, "matching")]
        common.print_row(*cells, *(each and common.two_digits(float(each)) for each in times))


def plot(rows: list[Row], path: Path) -> None:
    figure = matplotlib.figure.Figure(figsize=(9, 4), layout="constrained")
    axes = figure.add_subplot(yscale="log", ylabel="logical errors a shot")
    for offset, (decoder, (label, marker, colour, fill)) in enumerate(STYLES.items(), start=-1):
        rates = [rate(row, decoder) for row in rows]
        bars = [int(row[f"{decoder}_errors"]) ** 0.5 / int(row[f"{decoder}_shots"]) for row in rows]
        axes.errorbar([place + 0.22 * offset for place in range(len(rows))], rates, bars,
                      fmt=marker, color=colour, markerfacecolor=fill, markersize=5, label=label)
    names = [row["name"].split("-") for row in rows]
    axes.set_xticks(range(len(rows)), [f"{kind}\n{size}\n0.{noise[1]}%" for kind, size, noise in names], fontsize=8)
    axes.set_xlabel("code, its distance (for bicycle codes, its qubits), and the noise")
    axes.grid(alpha=0.3, axis="y")
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncol=len(STYLES), frameon=False)
    figure.savefig(path, dpi=130)


def main() -> None:
    parser = common.parser(__doc__, takes_demdec=False)
    parser.add_argument("--demdec", default="demdec", help="the demdec command")
    parser.add_argument("--counts", type=Path, metavar="MODELS")
    parser.add_argument("--times", type=Path, metavar="MODELS")
    parser.add_argument("--seconds", type=float, default=4, help="how long each timed run lasts")
    args = parser.parse_args()

    with (IMAGES / "low-noise.csv").open(newline="") as source:
        rows = list(csv.DictReader(source))
    for row in rows:
        if args.counts:
            count(row, args.demdec, args.counts)
        if args.times:
            measure_time(row, args.demdec, args.times, args.seconds)
    with (IMAGES / "low-noise.csv").open("w", newline="") as target:
        writer = csv.DictWriter(target, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
    print_table(rows)
    plot(rows, IMAGES / "low-noise.png")


if __name__ == "__main__":
    main()
