"""Every call that DemDecoding makes to Stim and PyMatching.

A bad circuit or model raises ValueError or IndexError. Packages are
imported where they are used, so that a missing one stops only its own jobs.
"""

from __future__ import annotations

import importlib
import re
from typing import Any

HYPEREDGE = re.compile(
    r"^\s*error\([^)]*\)[^\n]*? D\d+(?: L\d+)* D\d+(?: L\d+)* D\d+", re.M)


def version(package: str) -> str:
    return str(importlib.import_module(package).__version__)


def parse(text: str) -> Any:
    return importlib.import_module("stim").Circuit(text)


def generate(task: str, distance: int, rounds: int, clifford: float,
             data: float, measure: float, reset: float) -> Any:
    return importlib.import_module("stim").Circuit.generated(
        task,
        distance=distance,
        rounds=rounds,
        after_clifford_depolarization=clifford,
        before_round_data_depolarization=data,
        before_measure_flip_probability=measure,
        after_reset_flip_probability=reset,
    )


def keep_basis_detectors(circuit: Any) -> Any:
    """Drops the detectors of the other basis from a generated memory.

    In the first round only the checks of the memory's own basis have
    definite outcomes, so its detectors show where those checks are.
    """
    stim = importlib.import_module("stim")
    coordinates = circuit.get_detector_coordinates().values()
    places = {tuple(at[:-1]) for at in coordinates if at[-1] == 0}

    def keep(block: Any) -> Any:
        kept = stim.Circuit()
        for step in block:
            if isinstance(step, stim.CircuitRepeatBlock):
                body = keep(step.body_copy())
                kept.append(stim.CircuitRepeatBlock(step.repeat_count, body))
            elif (step.name != "DETECTOR"
                  or tuple(step.gate_args_copy()[:-1]) in places):
                kept.append(step)
        return kept

    return keep(circuit)


def model(circuit: Any, decompose: bool) -> str:
    options = {
        "decompose_errors": decompose,
        "approximate_disjoint_errors": True,
    }
    try:
        return str(circuit.detector_error_model(**options))
    except ValueError:
        if decompose:
            raise
    # Stim can analyse some loops only once they are unrolled.
    return str(circuit.detector_error_model(flatten_loops=True, **options))


def sample(circuit: Any, seed: int, shots: int) -> tuple[bytes, bytes]:
    events, flips = circuit.compile_detector_sampler(seed=seed).sample(
        shots, separate_observables=True, bit_packed=True)
    return events.tobytes(), flips.tobytes()


class Matcher:
    """PyMatching on a model whose every piece is an edge."""

    def __init__(self, text: str, correlated: bool) -> None:
        matching = importlib.import_module("pymatching").Matching
        dem = importlib.import_module("stim").DetectorErrorModel(text)
        # PyMatching itself would drop such errors without a word.
        if HYPEREDGE.search(str(dem.without_tags())):
            raise ValueError("the model has errors that flip more than two "
                             "detectors and are not decomposed.")
        self.options = {"enable_correlations": True} if correlated else {}
        self.graph = matching.from_detector_error_model(dem, **self.options)
        self.numpy = importlib.import_module("numpy")
        self.detectors = dem.num_detectors
        self.width = (self.detectors + 7) // 8

    def buffer(self, shots: int) -> bytearray:
        return bytearray(shots * self.width)

    def decode(self, events: bytearray, shots: int) -> bytes:
        rows = self.numpy.frombuffer(events, self.numpy.uint8)
        return bytes(self.graph.decode_batch(
            rows.reshape(shots, self.width),
            bit_packed_shots=True,
            bit_packed_predictions=True,
            **self.options,
        ).tobytes())
