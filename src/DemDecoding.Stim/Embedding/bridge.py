"""Every call that DemDecoding makes to Stim.

A bad circuit or model raises ValueError or IndexError. Packages are
imported where they are used, so that a missing one stops only its own jobs.
"""

from __future__ import annotations

import contextlib
import importlib
import json
import math
from typing import Any, Iterable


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


def model(circuit: Any, decompose: bool, allow_gauge: bool) -> str:
    options = {
        "decompose_errors": decompose,
        "allow_gauge_detectors": allow_gauge,
        "approximate_disjoint_errors": True,
    }
    with contextlib.suppress(ValueError):
        return str(circuit.detector_error_model(**options))
    try:
        # Stim can analyse or decompose some loops only when unrolled.
        return str(circuit.detector_error_model(flatten_loops=True, **options))
    except ValueError as error:
        cause = str(error).splitlines()[0]
        if "non-deterministic detectors" not in str(error) or allow_gauge:
            raise
        raise ValueError(f"{cause} If they are meant as gauge detectors, "
                         "add --allow_gauge_detectors.") from error


def sample(circuit: Any, seed: int, shots: int) -> tuple[bytes, bytes]:
    events, flips = circuit.compile_detector_sampler(seed=seed).sample(
        shots, separate_observables=True, bit_packed=True)
    return events.tobytes(), flips.tobytes()


def room(size: int) -> bytearray:
    return bytearray(size)


def convert(converter: Any, shots: int, measurements: bytearray,
            sweep_bits: bytearray) -> bytes:
    """Bit-packed detection events, with the observables appended."""
    numpy = importlib.import_module("numpy")
    outcomes, bits = (
        numpy.frombuffer(rows, numpy.uint8).reshape(shots, -1) if rows else None
        for rows in (measurements, sweep_bits))
    return bytes(converter.convert(
        measurements=outcomes, sweep_bits=bits, append_observables=True,
        bit_packed=True).tobytes())


def qubit_coordinates(circuit: Any) -> str:
    return json.dumps(circuit.get_final_qubit_coordinates())


def explain(circuit: Any, errors: str) -> str:
    """As JSON, the simplest cause of each error, under the error's targets."""
    causes = {}
    for error in circuit.explain_detector_error_model_errors(
            dem_filter=importlib.import_module("stim").DetectorErrorModel(errors),
            reduce_to_one_representative_error=True):
        targets = " ".join(str(term.dem_target) for term in error.dem_error_terms)
        for place in error.circuit_error_locations:
            paulis = (part.gate_target for part in place.flipped_pauli_product)
            causes[targets] = {
                "tag": place.noise_tag,
                "tick": place.tick_offset,
                "paulis": "*".join(f"{at.pauli_type}{at.value}" for at in paulis),
            }
    return json.dumps(causes)


def select_detectors(expression: str, text: str, metadata: str) -> list[int]:
    dem = importlib.import_module("stim").DetectorErrorModel(text)
    return select(expression, "index, coords", metadata,
                  dem.get_detector_coordinates().items())


def select_observables(expression: str, count: int,
                       metadata: str) -> list[int]:
    return select(expression, "index", metadata, zip(range(count)))


def select(expression: str, names: str, metadata: str,
           cases: Iterable[tuple[Any, ...]]) -> list[int]:
    """The index of each case for which the user's expression holds."""
    known = {
        "metadata": json.loads(metadata),
        "math": math,
        "np": importlib.import_module("numpy"),
    }
    try:
        holds = eval(f"lambda {names}: {expression}", known)
        return [case[0] for case in cases if holds(*case)]
    except Exception as error:
        raise ValueError(f"{type(error).__name__}: {error}") from error
