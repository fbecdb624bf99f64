"""Sliding windows and streams, on Stim's own circuits."""

import pickle

import numpy as np
import pytest

from demdec import Decoder

stim = pytest.importorskip("stim")


def memory(task, distance, rounds, noise):
    return stim.Circuit.generated(
        task, distance=distance, rounds=rounds, after_clifford_depolarization=noise, after_reset_flip_probability=noise,
        before_measure_flip_probability=noise, before_round_data_depolarization=noise)


@pytest.mark.parametrize("task, noise", [("surface_code:rotated_memory_z", 0.003), ("color_code:memory_xyz", 0.0015)])
def test_windows_make_at_most_a_tenth_more_mistakes(task, noise):
    circuit = memory(task, 3, 40, noise)
    shots, truth = circuit.compile_detector_sampler(seed=1).sample(6000, separate_observables=True)
    whole = np.sum(Decoder.from_stim_circuit(circuit).decode_batch(shots) != truth)
    assert whole > 200
    assert np.sum(Decoder.from_stim_circuit(circuit, window=6, commit=3).decode_batch(shots) != truth) < 1.1 * whole


def test_loops_give_what_stim_unrolls_them_to():
    model = memory("surface_code:rotated_memory_x", 3, 100, 0.005).detector_error_model()
    shots, *_ = model.compile_sampler(seed=1).sample(100)
    rounds = [coordinates[-1] for coordinates in model.get_detector_coordinates().values()]
    rolled, flat = Decoder.from_dem(model, window=7, commit=3), model.flattened()
    assert "repeat" in str(model) and rolled.num_errors == model.num_errors

    predictions, corrections = rolled.decode_batch(shots, return_corrections=True)
    again = pickle.loads(pickle.dumps(Decoder.from_dem(flat, window=7, commit=3, detector_rounds=rounds)))
    assert np.array_equal(again.decode_batch(shots, return_corrections=True)[1], corrections)
    events, flips, _ = flat.compile_sampler().sample(100, recorded_errors_to_replay=corrections.astype(bool))
    assert np.array_equal(events, shots) and np.array_equal(flips, predictions)


def test_a_stream_ends_with_the_prediction_for_the_whole_shot():
    circuit = memory("surface_code:rotated_memory_z", 3, 20, 0.01)
    decoder = Decoder.from_stim_circuit(circuit, window=6, commit=3)
    shots = circuit.compile_detector_sampler(seed=2).sample(20)
    for shot, prediction in zip(shots, decoder.decode_batch(shots)):
        stream = decoder.open_stream()
        for taken in range(stream.num_rounds):
            assert (stream.finished, stream.rounds_taken) == (False, taken)
            assert stream.rounds_committed == max(taken // 3 - 1, 0) * 3
            so_far = stream.push(shot[stream.detectors_of(taken)])
        assert stream.finished and so_far == stream.observables == prediction

    with pytest.raises(ValueError, match="finished"):
        stream.push(shots[0, :4])
    with pytest.raises(ValueError, match="built with window"):
        Decoder.from_stim_circuit(circuit).open_stream()


def test_a_memory_too_long_to_unroll():
    circuit = memory("surface_code:rotated_memory_z", 5, 20_000, 0.0001)
    with pytest.raises(ValueError, match="limit"):
        Decoder.from_stim_circuit(circuit)
    decoder = Decoder.from_stim_circuit(circuit, window=10)
    shots, truth = circuit.compile_detector_sampler(seed=3).sample(8, separate_observables=True)
    assert truth.any() and np.array_equal(decoder.decode_batch(shots), truth)
    assert decoder.open_stream().push(shots[0]) == truth[0]
    assert "window=10 commit=5" in repr(decoder)
