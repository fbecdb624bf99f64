#!/usr/bin/env python3
"""Print the table of docs/formats.md: the time and memory of a published demdec on large and oversized input.

    tools/format_figures.py DEMDEC
"""
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

FIXTURE = Path(__file__).resolve().parent.parent / "dem-fixtures" / "surface-d7" / "model.dem"
CHAIN = "error(0.002) D0 L0\nrepeat 24 {\nerror(0.002) D0 D1\nshift_detectors 1\n}\n"


def report(label: str, command: list[str], status: int = 0, source: list[str] | None = None, runs: int = 3) -> None:
    """Prints the best of a few runs of a command, which may read from another."""
    figures = []
    for _ in range(runs):
        start = time.perf_counter()
        feeder = subprocess.Popen(source or ["true"], stdout=subprocess.PIPE)
        process = subprocess.Popen(command, stdin=feeder.stdout, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        _, ending, usage = os.wait4(process.pid, 0)
        if os.waitstatus_to_exitcode(ending) != status:
            feeder.kill()
            sys.exit(f"{label}: exit status {os.waitstatus_to_exitcode(ending)}, not {status}")
        figures.append((time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024))
        feeder.communicate()
    wall, cpu, memory = map(min, zip(*figures))
    print(f"| {label} | {wall:.2f} | {cpu:.2f} | {memory:.0f} |", flush=True)


def main(demdec: str, model: Path) -> None:
    def write(text: str, copies: int = 1) -> list[str]:
        with model.open("w") as file:
            file.writelines(text for _ in range(copies))
        return [demdec, "info", "--dem", str(model)]

    print("| run | wall time, s | CPU time, s | peak memory, MB |\n|---|---|---|---|")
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
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        main(sys.argv[1], Path(folder) / "model.dem")
