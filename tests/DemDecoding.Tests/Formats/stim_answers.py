"""Answers, with real Stim, the JSON questions on standard input."""
import base64
import json
import sys
import tempfile
from pathlib import Path

import numpy as np
import stim


def flatten(text: str) -> dict | None:
    try:
        model = stim.DetectorErrorModel(text)
    except (ValueError, IndexError):
        return None
    errors = [
        {"Probability": line.args_copy()[0], "Targets": [str(t) for t in line.targets_copy() if not t.is_separator()]}
        for line in model.flattened() if line.type == "error"
    ]
    return {"Detectors": model.num_detectors, "Observables": model.num_observables, "Errors": errors}


def convert(question: dict, path: Path) -> str:
    """Reads shots in one format and writes them in another."""
    sizes = {"num_detectors": question["Detectors"], "num_observables": question["Observables"]}
    path.write_bytes(base64.b64decode(question["Bytes"]))
    shots = np.asarray(stim.read_shot_data_file(path=str(path), format=question["From"], **sizes))
    stim.write_shot_data_file(data=shots, path=str(path), format=question["To"], **sizes)
    return base64.b64encode(path.read_bytes()).decode()


with tempfile.TemporaryDirectory() as folder:
    scratch = Path(folder) / "shots"
    json.dump([flatten(q) if isinstance(q, str) else convert(q, scratch) for q in json.load(sys.stdin)], sys.stdout)
