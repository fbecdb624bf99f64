"""The calls that fit statistics."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal

from ._call import Call
from ._frames import Statistics, files_of, frame_of, require, with_decoder

if TYPE_CHECKING:
    import pandas as pd


def threshold(stats: Statistics, *, per: Literal["shot", "round"] = "shot", **flags: Any) -> pd.DataFrame:
    """Fits each decoder's threshold by finite-size scaling, as `demdec threshold` does.

    Args:
        stats: Frames from `sweep` or `estimate`, `sinter.TaskStats`, or the paths of their files; one or several. A
            frame of your own needs the columns `decoder`, `shots`, `errors`, `d` and `p`.
        per: What a logical error rate is per. A rate per round needs the rounds `r` in the metadata.
        flags: Any other flags of the command, such as `where={"d": [7, 9, 11]}`.

    Returns:
        A row for each decoder, with its `threshold`, the 95% interval from `low` to `high`, and the exponent `nu`.
        Where there is no fit, they are NaN and `note` says why.

    Raises:
        ValueError: An argument is wrong, or no row has the metadata that a fit needs.
    """
    return _fit("threshold", "decoders", stats, {**flags, "per": per})


def extrapolate(
    stats: Statistics, *, target: float = 1e-12, per: Literal["shot", "round"] = "round", **flags: Any,
) -> pd.DataFrame:
    """Fits how fast rates fall with the distance, and finds where they reach a target, as `demdec extrapolate` does.

    Args:
        stats: As for `threshold`.
        target: The logical error rate to reach.
        per: What a logical error rate is per. A rate per round needs the rounds `r` in the metadata.
        flags: Any other flags of the command, such as `per_qubit=True`.

    Returns:
        A row for each decoder and `p`. It has `lambda`, the factor by which the rate falls from d to d + 2, with its
        95% interval from `low` to `high`; the `distance` and the `qubits` that reach the target; and the `rates` at
        each distance. Where there is no fit, `note` says why.

    Raises:
        ValueError: An argument is wrong, or no row has the metadata that a fit needs.
    """
    return _fit("extrapolate", "series", stats, {**flags, "target": target, "per": per})


def _fit(subcommand: str, table: str, stats: Statistics, flags: dict[str, Any]) -> pd.DataFrame:
    require("pandas")
    with Call() as call:
        report = call.json(subcommand, flags, files_of(call, stats))
    return frame_of(map(with_decoder, report.pop(table)), report)
