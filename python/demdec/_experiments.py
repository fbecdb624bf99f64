"""The calls that run decoders on shots."""

from __future__ import annotations

import contextlib
import json
import shutil
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any, Iterable, Iterator, Literal

from ._call import Call
from ._frames import Row, frame_of, require, with_decoder, with_metadata
from ._inputs import Decoders, Experiment, Lineup, PathLike, Task, is_a, is_path, listed

if TYPE_CHECKING:
    import pandas as pd


def compare(
    circuit: Task, decoders: Decoders = None, *, shots: int | None = None, seed: int | None = None,
    threads: int | None = None, progress: bool = True, **flags: Any,
) -> pd.DataFrame:
    """Runs decoders side by side on identical shots, as `demdec compare` does.

    Args:
        circuit: A Stim circuit or detector error model, the path of one, or a `sinter.Task`.
        decoders: Names such as `demdec`, `demdec-accurate`, `demdec:min_gap=3`, `pymatching` and
            `pymatching-correlated`; a dict from your own names to such names or to any `sinter.Decoder`; or a list of
            both. By default `demdec`, and on a circuit both kinds of PyMatching too.
        shots: The number of shots; 10,000 by default.
        seed: Fixes the shots. The command draws the same ones from it.
        threads: The threads to work on; 1, the default, gives the truest times, and 0 takes all cores.
        progress: Whether to show the progress of long work.
        flags: Any other flags of the command, such as `latency=True`, or `noise="si1000", p=0.001`.

    Returns:
        A row for each decoder, with `shots`, `errors`, `discards`, `seconds`, the `rate` per shot, and its 95% interval
        from `low` to `high`. Its `attrs` hold the `seed`, and under `pairs` a test of the difference for each pair.

    Raises:
        ValueError: An argument is wrong, or a decoder failed.
    """
    require("pandas")
    with Call(progress) as call:
        lineup = Lineup(call, decoders)
        # Recorded shots, which flags may name, need the command's own flag for a file.
        point = lineup.file_flags(circuit) if is_path(circuit) else lineup.flags([circuit])
        report = call.json("compare", {**flags, **point, "shots": shots, "seed": seed, "threads": threads})
    for pair in report["pairs"]:
        pair.update(first=lineup.shown(pair["first"]), second=lineup.shown(pair["second"]))
    return _frame(report.pop("decoders"), lineup, report)


def sweep(
    tasks: Task | Iterable[Task], decoders: Decoders = None, *, max_shots: int | None = None,
    max_errors: int | None = None, seed: int | None = None, out: PathLike | None = None, threads: int | None = None,
    progress: bool = True, **flags: Any,
) -> pd.DataFrame:
    """Counts each decoder's errors at many points, as `demdec sweep` does.

    Ctrl-C saves the counts so far before `KeyboardInterrupt` is raised. Without `out`, its message names their file.

    Args:
        tasks: `sinter.Task`s, whose `json_metadata` should have the distance `d` and the error rate `p`; or paths and
            patterns, where a name such as `d=5,p=0.001.stim` gives the metadata. A task's own decoder, model,
            post-selection and limits on shots and errors apply.
        decoders: As for `compare`.
        max_shots: The most shots at a point; 100,000 if no limit is given.
        max_errors: Stop a point sooner, once every decoder has this many errors.
        seed: Fixes the shots. The command draws the same ones from it.
        out: A file in sinter's CSV format to resume from and append to. It has our own names for our decoders and
            PyMatching, whatever a dict calls them.
        threads: The threads to work on; by default, one for each core.
        progress: Whether to show the progress of long work.
        flags: Any other flags of the command, such as `noise="si1000", p=[0.001, 0.002]`.

    Returns:
        A row for each point and decoder, with the columns of `compare` and one for each key of the metadata. It
        includes the counts that `out` held for these points.

    Raises:
        ValueError: An argument is wrong, or a decoder failed.
    """
    require("pandas")
    if "slurm" in flags:
        raise ValueError("Only the command can submit a sweep to Slurm, since the tasks must be in files.")
    batches: dict[tuple[Any, Any], list[Any]] = {}
    for task in listed(tasks):
        limits = _least(task, "max_shots", max_shots), _least(task, "max_errors", max_errors)
        batches.setdefault(limits, []).append(task)

    rows = []
    with Call(progress) as call, _kept_on_failure(out, "stats.csv") as path:
        lineup = Lineup(call, decoders)
        runs = [{**flags, **lineup.flags(batch), "max_shots": shots, "max_errors": errors}
                for (shots, errors), batch in batches.items()]
        for run in runs:
            rows += call.json("sweep", {**run, "seed": seed, "out": path, "threads": threads})["decoders"]
    return _frame(rows, lineup)


def estimate(
    tasks: Task | Iterable[Task], decoders: Decoders = None, *, seconds: float | None = None,
    max_shots: int | None = None, seed: int | None = None, out: PathLike | None = None, threads: int | None = None,
    progress: bool = True, **flags: Any,
) -> pd.DataFrame:
    """Estimates logical error rates that are too low to sample, as `demdec estimate` does.

    Each estimate is saved once it is complete, so Ctrl-C loses only the one in progress.

    Args:
        tasks: As for `sweep`, but without post-selection or limits of their own.
        decoders: As for `compare`.
        seconds: The time for each decoder at each point; 60 by default.
        max_shots: Limit the errors tried instead of the time, so that `seed` fixes the result.
        seed: Fixes the random choices.
        out: A `.jsonl` file to resume from and add to.
        threads: The threads to work on; by default, one for each core.
        progress: Whether to show the progress of long work.
        flags: Any other flags of the command, such as `guide="pymatching"`.

    Returns:
        A row for each point and decoder, with the `rate` per shot, its 95% interval from `low` to `high`, and a column
        for each key of the metadata. Where there is no rate, `note` says why.

    Raises:
        ValueError: An argument is wrong, or a decoder failed.
    """
    require("pandas")
    with Call(progress) as call, _kept_on_failure(out, "estimates.jsonl") as path:
        lineup = Lineup(call, decoders)
        lines = call.run("estimate", {
            **flags, **lineup.flags(listed(tasks)), "seconds": seconds, "max_shots": max_shots, "seed": seed,
            "out": path, "threads": threads, "json": True})
    return _frame(map(json.loads, lines.splitlines()), lineup)


def budget(
    circuit: Experiment, decoders: Decoders = None, *, by: Literal["tag", "gate", "qubit"] = "tag",
    shots: int | None = None, seed: int | None = None, threads: int | None = None, progress: bool = True, **flags: Any,
) -> pd.DataFrame:
    """Says how much of the logical error rate each source of noise causes, as `demdec budget` does.

    Args:
        circuit: A Stim circuit, a model with tagged errors, or the path of either.
        decoders: One decoder, given as for `compare`; `demdec` by default.
        by: What counts as one source.
        shots: The shots to sample; 100,000 by default.
        seed: Fixes the shots.
        threads: The threads to work on; by default, one for each core.
        progress: Whether to show the progress of long work.
        flags: Any other flags of the command, such as `seconds=60` for a rate that is too low to sample.

    Returns:
        A row for each source, with its `name`, its `exponent`, d ln(rate) / d ln(its noise), the 95% interval of that
        from `low` to `high`, and its `share` of their sum. Its `attrs` hold the `rate`, the counts and the `total`.

    Raises:
        ValueError: An argument is wrong, or there were too few failures.
    """
    require("pandas")
    with Call(progress) as call:
        point = Lineup(call, decoders).file_flags(circuit)
        report = call.json("budget", {**flags, **point, "by": by, "shots": shots, "seed": seed, "threads": threads})
    return frame_of(report.pop("sources"), report)


def _frame(rows: Iterable[Row], lineup: Lineup, attributes: Row = {}) -> pd.DataFrame:
    named = ({**row, "decoder": lineup.shown(row["decoder"])} for row in map(with_decoder, rows))
    return frame_of(map(with_metadata, named), attributes)


def _least(task: Any, limit: str, given: Any) -> Any:
    """As in sinter, the lower of a task's own limit and the call's."""
    own = getattr(task.collection_options, limit) if is_a(task, "sinter", "Task") else None
    return given if own is None else own if given is None else min(own, float(given))


@contextlib.contextmanager
def _kept_on_failure(out: PathLike | None, name: str) -> Iterator[PathLike]:
    """The user's file. Failing that, a temporary one, which stays if the call ends early with results in it."""
    if out is not None:
        if not is_path(out):
            raise ValueError(f"out must be a path, not {out!r}.")
        yield out
        return
    path = Path(tempfile.mkdtemp(prefix="demdec-"), name)
    try:
        yield path
    except BaseException as error:
        if path.exists() and b"{" in path.read_bytes():  # Every row has metadata.
            error.args = (f"{error} To go on from the results so far, pass out={str(path)!r}.".lstrip(),)
        else:
            shutil.rmtree(path.parent)
        raise
    shutil.rmtree(path.parent)
