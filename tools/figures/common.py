"""What the scripts behind the manual's figures share: running and measuring commands, shots, circuits and tables."""

import argparse
import contextlib
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, Iterator, NamedTuple, Sequence

REPOSITORY = Path(__file__).resolve().parents[2]

# A child's peak memory starts at its parent's, so a small parent starts it, and ends standard error with its figures.
_MEASURE = """
import os, sys, time
start = time.perf_counter()
_, ending, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ), 0)
print(f"\\n{time.perf_counter() - start} {usage.ru_utime + usage.ru_stime} {usage.ru_maxrss}", file=sys.stderr)
sys.exit(os.waitstatus_to_exitcode(ending))
"""


class Run(NamedTuple):
    """A whole process."""

    seconds: float
    cpu_seconds: float
    megabytes: float
    output: str
    messages: str

    @property
    def mistakes(self) -> int:
        """What `count_mistakes` printed."""
        return int(self.output.split()[0])

    @property
    def decoding_seconds(self) -> float:
        """What `count_mistakes --time` reported."""
        [microseconds] = re.findall(r"Total decoding time: (\d+)us", self.messages)
        return int(microseconds) / 1e6


def run(*words: object, given: str | None = None) -> str:
    """What a command prints."""
    return subprocess.check_output(list(map(str, words)), text=True, input=given)


def measure(*words: object, status: int = 0, source: Sequence[object] = ("true",), keeps_output: bool = True) -> Run:
    """Runs a command, which must end with this status and may read from another. The memory needs Linux."""
    with subprocess.Popen(list(map(str, source)), stdout=subprocess.PIPE) as feeder:
        finished = subprocess.run(
            [sys.executable, "-S", "-c", _MEASURE, *map(str, words)], stdin=feeder.stdout, stderr=subprocess.PIPE,
            stdout=subprocess.PIPE if keeps_output else subprocess.DEVNULL, text=True)
    messages, _, figures = finished.stderr.rstrip().rpartition("\n")
    if finished.returncode != status:
        sys.exit(f"{words[0]} ended with status {finished.returncode}, not {status}.\n{finished.stderr}")
    seconds, cpu_seconds, kilobytes = map(float, figures.split())
    return Run(seconds, cpu_seconds, kilobytes / 1024, finished.stdout or "", messages)


@contextlib.contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder)


def sample(demdec: str, model: Path | str, shots: int, seed: int, folder: Path) -> None:
    """Writes a model's shots into a folder, as dets.b8 and obs.b8."""
    run(demdec, "sample", "--dem", model, "--shots", shots, "--seed", seed,
        "--out", folder / "dets.b8", "--out_format", "b8", "--obs_out", folder / "obs.b8", "--obs_out_format", "b8")


def count_mistakes(program: str, model: Path | str, folder: Path, *flags: object) -> Run:
    """Has demdec or pymatching decode a folder's dets.b8 and obs.b8."""
    return measure(program, "count_mistakes", "--dem", model, "--in", folder / "dets.b8", "--in_format", "b8",
                   "--obs_in", folder / "obs.b8", "--obs_in_format", "b8", *flags)


def memory(distance: int, rounds: int, noise: float) -> Any:
    """Stim's rotated surface-code memory, with all four kinds of noise."""
    import stim

    return stim.Circuit.generated(
        "surface_code:rotated_memory_z", distance=distance, rounds=rounds, after_clifford_depolarization=noise,
        after_reset_flip_probability=noise, before_measure_flip_probability=noise,
        before_round_data_depolarization=noise)


def parser(description: str | None, *, takes_demdec: bool = True) -> argparse.ArgumentParser:
    made = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    if takes_demdec:
        made.add_argument("demdec", help="the demdec command")
    return made


def two_digits(value: float) -> str:
    """Times are too noisy for more."""
    return f"{float(f'{value:.2g}'):,g}"


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_heading(*names: str, text: int | None = None) -> None:
    """Begins a Markdown table. If `text` is given, the columns after that many are numbers, set to the right."""
    print_row(*names)
    print("".join("|---" if text is None or place < text else "|--:" for place in range(len(names))) + "|")
