import demdec
import numpy as np
import pytest

stim = pytest.importorskip("stim")


def memory(measurement_noise):
    return stim.Circuit.generated(
        "surface_code:rotated_memory_z", distance=3, rounds=4, after_clifford_depolarization=0.003,
        before_measure_flip_probability=measurement_noise).detector_error_model(decompose_errors=True)


def test_only_the_probabilities_change_and_they_fit_the_shots():
    given = memory(0.003)
    shots = memory(0.03).compile_sampler(seed=1).sample(4000)[0]
    learned, fit = demdec.learn(given, shots, return_fit=True)

    assert [line.targets_copy() for line in learned.flattened()] == [line.targets_copy() for line in given.flattened()]
    assert learned.get_detector_coordinates() == given.get_detector_coordinates()
    assert [rate["observed"] for rate in fit["rates"]] == pytest.approx(shots.mean(axis=0))
    fired = learned.compile_sampler(seed=2).sample(100_000)[0].mean(axis=0)
    assert [rate["after"] for rate in fit["rates"]] == pytest.approx(fired, abs=0.005)
    assert fired == pytest.approx(shots.mean(axis=0), abs=0.02)
    assert demdec.learn(str(given), np.packbits(shots, axis=1, bitorder="little"), bit_packed_shots=True) == learned


def test_a_circuit_stands_for_its_decomposed_model():
    circuit, device = (
        stim.Circuit.generated("surface_code:rotated_memory_z", distance=3, rounds=2, after_clifford_depolarization=p)
        for p in (0.005, 0.015))
    shots = device.compile_detector_sampler(seed=1).sample(2000)
    assert demdec.learn(circuit, shots) == demdec.learn(circuit.detector_error_model(decompose_errors=True), shots)


def test_wrong_shots_are_refused_or_named():
    given = memory(0.003)
    with pytest.raises(ValueError, match="a column for each detector"):
        demdec.learn(given, np.zeros((5, 3), bool))
    with pytest.raises(ValueError, match="no shots"):
        demdec.learn(given, np.zeros((0, given.num_detectors), bool))
    with pytest.warns(UserWarning, match="raw measurements"):
        demdec.learn(given, np.random.default_rng(1).integers(0, 2, (100, given.num_detectors)))
