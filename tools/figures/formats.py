#!/usr/bin/env python3
"""Prints the table of docs/formats.md: the time and memory of a published demdec on large and oversized input."""

from pathlib import Path
from typing import Sequence

import common

FIXTURE = common.REPOSITORY / "dem-fixtures" / "surface-d7" / "model.dem"
CHAIN = "error(0.002) D0 L0\nrepeat 24 {\nerror(0.002) D0 D1\nshift_detectors 1\n}\n"


def report(label: str, command: list[str], status: int = 0, source: Sequence[str] = ("true",), runs: int = 3) -> None:
    """Prints the best of a few runs of a command, which may read from another."""
    figures = [common.measure(*command, status=status, source=source, keeps_output=False)[:3] for _ in range(runs)]
    wall, cpu, memory = map(min, zip(*figures))
    common.print_row(label, f"{wall:.2f}", f"{cpu:.2f}", f"{memory:.0f}")


def main(demdec: str, model: Path) -> None:
    def write(text: str, copies: int = 1) -> list[str]:
        with model.open("w") as file:
            file.writelines(text for _ in range(copies))
        return [demdec, "info", "--dem", str(model)]

    common.print_heading("run", "wall time, s", "CPU time, s", "peak memory, MB")
    report("`info`, 25 errors", write(CHAIN))
    for copies in (18, 180):
        info = write(FIXTURE.read_text() + "shift_detectors 400\n", copies)
        report(f"`info`, a model of {model.stat().st_size / 1e6:.0f} MB", info)
    report("refusing loops of 10^18 errors", write("repeat 1000000000 {\n" * 2 + "error(0.1) D0\n}\n}\n"), status=1)
    report("refusing a line of 30 MB", write("error(0.1)", 3_000_000), status=1)
    report("refusing 5,000,001 errors, spelt out", write("error(0.1) D0 D1 D2\n", 5_000_001), status=1, runs=1)

    write(CHAIN)
    predict = [demdec, "predict", "--dem", str(model), "--in_format", "01", "--threads", "1"]
    for shots, runs in ((1, 3), (10**6, 1), (10**7, 1)):
        sample = [demdec, "sample", "--dem", str(model), "--shots", str(shots), "--seed", "1"]
        report(f"`predict`, 25 errors, shots from a pipe: {shots:,}", predict, source=sample, runs=runs)


if __name__ == "__main__":
    with common.scratch() as folder:
        main(common.parser(__doc__).parse_args().demdec, folder / "model.dem")
