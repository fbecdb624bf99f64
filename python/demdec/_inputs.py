"""Turns Stim's and sinter's objects, paths and decoders into the command's flags."""

from __future__ import annotations

import glob
import json
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any, Iterable, Mapping, Union

import numpy as np

from . import _identities
from ._call import Call

if TYPE_CHECKING:
    import sinter
    import stim

PathLike = Union[str, "os.PathLike[str]"]
Experiment = Union["stim.Circuit", "stim.DetectorErrorModel", PathLike]
Task = Union["sinter.Task", Experiment]
NamedDecoders = Mapping[str, Union["sinter.Decoder", str]]
Decoders = Union[str, NamedDecoders, Iterable[Union[str, NamedDecoders]], None]


def is_a(value: object, package: str, kind: str) -> bool:
    """Like isinstance, but without importing the package: if it is not loaded, there are none of its objects."""
    return isinstance(value, getattr(sys.modules.get(package), kind, ()))


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def as_json(value: object, what: str) -> str:
    """NumPy's numbers and arrays count as Python's."""
    try:
        return json.dumps(value, default=lambda item: item.tolist())
    except (AttributeError, TypeError) as error:
        raise ValueError(f"{what} cannot be written as JSON: {value!r}.") from error


def file_of(call: Call, experiment: Any, name: str | None = None) -> tuple[str, Path]:
    """Whether it is a `circuit` or a `dem`, and a file that holds it."""
    if is_a(experiment, "stim", "Circuit"):
        return "circuit", call.write(".stim", name or "The circuit", experiment)
    if is_a(experiment, "stim", "DetectorErrorModel"):
        return "dem", call.write(".dem", name or "The model", experiment)
    if not is_path(experiment):
        raise ValueError(
            f"{name or 'The first argument'} must be a circuit or a model, as Stim's object or as a path, "
            f"not {type(experiment).__name__}.")
    if "\n" in os.fspath(experiment):
        raise ValueError("A string is taken as a path. Pass stim.Circuit(text) or stim.DetectorErrorModel(text).")
    path = Path(experiment)
    return "dem" if path.name.lower().endswith((".dem", ".dem.gz")) else "circuit", path


def listed(tasks: Any) -> list[Any]:
    """One task or many as a list, with patterns in paths expanded."""
    is_one = is_path(tasks) or is_a(tasks, "stim", "Circuit") or is_a(tasks, "stim", "DetectorErrorModel")
    given = [tasks] if is_one or not isinstance(tasks, Iterable) else list(tasks)
    if not given:
        raise ValueError("There are no tasks.")
    return [each for task in given for each in _matches(task)]


class Lineup:
    """The decoders of a call. Those that are objects become its guests."""

    def __init__(self, call: Call, decoders: Decoders) -> None:
        self._call = call
        self._known_as: dict[str, str] = {}
        is_one = isinstance(decoders, (str, Mapping)) or not isinstance(decoders, Iterable)
        entries: Any = [] if decoders is None else [decoders] if is_one else decoders
        for entry in entries:
            if not isinstance(entry, (str, Mapping)):
                raise ValueError(
                    f"decoders holds {type(entry).__name__}, which has no name. Give names, or a dict such as "
                    "{'mine': decoder}.")
            for name, decoder in ({entry: entry} if isinstance(entry, str) else entry).items():
                self._add(name, decoder)
        if decoders is not None and not self._known_as:
            raise ValueError("decoders is empty. Leave it out for the usual ones.")

    @property
    def names(self) -> list[str]:
        """As the command knows them."""
        return list(self._known_as.values())

    def shown(self, name: str) -> str:
        """The caller's name for one of the command's."""
        return next((own for own, known in self._known_as.items() if known == name), name)

    def file_flags(self, experiment: Any) -> dict[str, Any]:
        """Those that run the decoders on one circuit or model."""
        kind, path = file_of(self._call, experiment)
        return {kind: path, "decoders": self.names or None}

    def flags(self, tasks: list[Any]) -> dict[str, Any]:
        """Those that run the decoders on some tasks."""
        entries = [self._entry(task, index) for index, task in enumerate(tasks)]
        named = [name for task in tasks for name in self._names_for(task)]
        if named and not all(map(self._names_for, tasks)):
            raise ValueError("Some tasks name their decoder and others do not. Give decoders for the others.")
        return {"tasks": self._call.write(".json", "The tasks", json.dumps(entries)), "decoders": named or None}

    def _add(self, name: Any, decoder: Any) -> None:
        if not isinstance(name, str) or not name or name != name.strip() or "," in name:
            raise ValueError(f"A decoder's name must be text with no comma and no outer space, unlike {name!r}.")
        known = decoder if isinstance(decoder, str) else name
        if name in self._known_as or known in self.names:
            raise ValueError(f"decoders holds {name if name in self._known_as else known!r} twice.")
        if not isinstance(decoder, str):
            if obstacle := _identities.obstacle(decoder):
                raise ValueError(f"Cannot run {name}: {obstacle}")
            self._call.guests[name] = decoder
        self._known_as[name] = known

    def _names_for(self, task: Any) -> list[str]:
        own = task.decoder if is_a(task, "sinter", "Task") else None
        return self.names if own is None else [self._known_as.get(own, own)]

    def _entry(self, task: Any, index: int) -> dict[str, Any]:
        """A point as the command's TaskList reads it."""
        name = f"Task {index}"
        entry: dict[str, Any] = {"postselected_detectors": [], "postselected_observables": []}
        if is_a(task, "sinter", "Task"):
            metadata = {} if task.json_metadata is None else task.json_metadata
            if not isinstance(metadata, dict):
                raise ValueError(f"{name}: json_metadata must be a dict, such as {{'d': 5}}, not {metadata!r}.")
            entry["metadata"] = as_json(metadata, f"{name}: json_metadata")
            name += f" {entry['metadata']}" if metadata else ""
            circuit = task.circuit_path if task.circuit is None else task.circuit
            entry["circuit"] = str(file_of(self._call, circuit, name)[1])
            if task.detector_error_model is not None:
                entry["model"] = str(file_of(self._call, task.detector_error_model, f"The model of {name}")[1])
            entry["postselected_detectors"] = _ones(task.postselection_mask)
            entry["postselected_observables"] = _ones(task.postselected_observables_mask)
        else:
            kind, path = file_of(self._call, task, name if index else None)
            entry["model" if kind == "dem" else kind] = str(path)
            entry["metadata"] = None if is_path(task) else "{}"
        return {**entry, "decoders": self._names_for(task) or None}


def _matches(task: Any) -> list[Any]:
    is_pattern = isinstance(task, str) and not os.path.exists(task)
    return is_pattern and sorted(glob.glob(task)) or [task]


def _ones(mask: Any) -> list[int]:
    return [] if mask is None else [int(index) for index in np.flatnonzero(np.unpackbits(mask, bitorder="little"))]
