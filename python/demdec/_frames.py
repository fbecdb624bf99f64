"""The command's JSON as data frames, and data frames as the command's files."""

from __future__ import annotations

import ast
import collections
import contextlib
import csv
import hashlib
import importlib
import io
import json
import math
from pathlib import Path
from typing import TYPE_CHECKING, Any, Iterable, Mapping, Sequence, Union

from ._call import Call
from ._inputs import PathLike, as_json, is_a, is_path

if TYPE_CHECKING:
    import pandas as pd
    import sinter

Row = dict[str, Any]
Source = Union["pd.DataFrame", "sinter.TaskStats", PathLike]
Statistics = Union[Source, Iterable[Source]]

_CSV = ["shots", "errors", "discards", "seconds", "decoder", "strong_id", "json_metadata", "custom_counts"]
_ESTIMATE = ["decoder", "rate", "low", "high", "method", "note", "trials", "seconds", "strong_id", "json_metadata"]
_RESULTS = {*_CSV, *_ESTIMATE, "metadata", "asked", "kind"}
_NOT_NUMBERS = "note", "poor_fit"

# A number that a user has added to a frame is more likely a result than a description of the point, except for these.
_USUAL_KEYS = ["d", "p", "r", "k", "n", "distance", "rounds"]


def require(package: str) -> Any:
    """Imports an optional package. Calls do that first, so that no work is in vain."""
    try:
        return importlib.import_module(package)
    except ModuleNotFoundError as error:
        message = f"This call needs {package.partition('.')[0]}, which demdec's extra `all` installs: {error}."
        raise ModuleNotFoundError(message, name=error.name) from error


def frame_of(rows: Iterable[Row], attributes: Mapping[str, Any] = {}) -> pd.DataFrame:
    """A column for each key, where a number that is absent is NaN."""
    frame = require("pandas").DataFrame([
        {key: math.nan if value is None and key not in _NOT_NUMBERS else value for key, value in row.items()}
        for row in rows])
    frame.attrs.update(attributes)
    return frame


def with_decoder(row: Row) -> Row:
    """Some of the command's JSON calls a decoder's name `name`."""
    return {"decoder" if key == "name" else key: value for key, value in row.items()}


def with_metadata(row: Row) -> Row:
    """Puts each key of the metadata after the decoder. One whose name is taken becomes `metadata_KEY`."""
    metadata = row.get("metadata", row.get("json_metadata"))
    described = {f"metadata_{key}" if key in _RESULTS else key: value for key, value in metadata.items()}
    described.pop("settings", None)
    return {"decoder": row["decoder"], **described, **row}


def files_of(call: Call, stats: Any, keys: Sequence[str | None] = ()) -> list[str | Path]:
    """Files that hold some statistics. The keys are columns that certainly describe a point."""
    is_one = is_path(stats) or is_a(stats, "pandas", "DataFrame") or not isinstance(stats, Iterable)
    paths, rows = [], []
    for source in [stats] if is_one else stats:
        if is_path(source):
            paths.append(source)
        elif is_a(source, "pandas", "DataFrame"):
            rows += [_stored(row, [*_USUAL_KEYS, *keys]) for row in _records(source)]
        elif is_a(source, "sinter", "TaskStats"):
            rows.append({column: getattr(source, column) for column in _CSV})
        else:
            raise ValueError(f"stats must be data frames, sinter.TaskStats or paths, not {type(source).__name__}.")
    if not paths and not rows:
        raise ValueError("stats holds no rows.")

    # A row that comes again goes in another file, since it is between files that repeated seeds are noticed.
    files = collections.defaultdict(list)
    seen: collections.Counter[str] = collections.Counter()
    for row in (row for row in rows if "shots" in row):
        seen[row["strong_id"]] += 1
        files[seen[row["strong_id"]]].append(row)
    paths += [call.write(".csv", "stats" if copy == 1 else f"stats (repeat {copy - 1})", _as_csv(part))
              for copy, part in files.items()]
    if estimates := [as_json(row, "An estimate") for row in rows if "shots" not in row]:
        paths.append(call.write(".jsonl", "stats", "\n".join(estimates)))
    return paths


def _records(frame: pd.DataFrame) -> list[Row]:
    """Each row's cells that are not empty. sinter pads the names in its files with spaces."""
    pandas = require("pandas")
    if any(name is not None for name in frame.index.names):
        frame = frame.reset_index(drop=set(frame.index.names) <= set(frame.columns))
    return [{str(key).strip(): value for key, value in row.items() if pandas.isna(value) is not True}
            for row in frame.to_dict("records")]


def _stored(row: Row, keys: Sequence[str | None]) -> Row:
    """A frame's row as a row of sinter's CSV, or as an estimate."""
    is_estimate = "method" in row and "shots" not in row
    if missing := [key for key in (["decoder"] if is_estimate else ["decoder", "shots", "errors"]) if key not in row]:
        raise ValueError(f"A row of stats has no {missing[0]}. Its columns with a value are {', '.join(row)}.")
    metadata = _metadata(row, keys)
    identity = as_json([row.get("strong_id"), row["decoder"], metadata], "A row's metadata")
    row = {**row, "json_metadata": metadata, "strong_id": hashlib.sha256(identity.encode()).hexdigest()}
    if is_estimate:
        return {key: row.get(key) for key in _ESTIMATE}
    counts = _parsed(row.get("custom_counts", {}), "custom_counts")
    return {key: {"discards": 0, "seconds": 0, **row, "custom_counts": counts}[key] for key in _CSV}


def _metadata(row: Row, keys: Sequence[str | None]) -> Any:
    """The stored metadata, with the columns that the user has changed or added."""
    stored = _parsed(row.get("metadata", row.get("json_metadata")), "metadata")
    metadata = dict(stored) if isinstance(stored, dict) else {}
    for column, value in row.items():
        key = column if column in metadata else column.removeprefix("metadata_")
        describes = stored is None or key in metadata or key in keys or isinstance(value, str)
        if describes and column not in _RESULTS and metadata.get(key) != value:
            metadata[key] = value
    return metadata or stored


def _parsed(cell: Any, column: str) -> Any:
    """A frame that has been through a CSV file has text for a dict: JSON, or else Python's own."""
    if not isinstance(cell, str):
        return cell
    with contextlib.suppress(ValueError):
        return json.loads(cell.strip() or "{}")
    with contextlib.suppress(SyntaxError, ValueError):
        return ast.literal_eval(cell.strip())
    raise ValueError(f"A row of stats has {cell!r} as its {column}, which is not JSON.")


def _as_csv(rows: list[Row]) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, _CSV, lineterminator="\n")
    writer.writeheader()
    writer.writerows({**row, **{key: as_json(row[key], key) for key in _CSV[-2:]}} for row in rows)
    return text.getvalue()
