"""Priors for each shot, and the answers besides predictions."""

import subprocess

import numpy as np
import pytest

from demdec import Decoder

PRESETS = ["fast", "accurate", "paper"]


@pytest.fixture(scope="module")
def matrices(decoder):
    return decoder.to_check_matrix(dense=True), decoder.priors, decoder.to_observable_matrix(dense=True)


@pytest.mark.parametrize("preset", PRESETS)
def test_own_priors_are_as_accurate_as_a_decoder_for_each_shot(matrices, preset):
    checks, usual, flips = matrices
    random = np.random.default_rng(1)
    named = random.choice(len(usual), 300, replace=False)
    priors = np.tile(usual, (250, 1))
    priors[:, named] = random.choice([0, 0.5, 0.9, 1], (250, 300), p=[0.88, 0.08, 0.02, 0.02])
    errors = (random.random(priors.shape) < priors).astype(np.float32)
    shots, truth = errors @ checks.T % 2, errors @ flips.T % 2

    decoder = Decoder.from_check_matrix(checks, usual, flips, preset)
    ours, corrections = decoder.decode_batch(shots, priors=priors[:, named], mechanisms=named, return_corrections=True)
    rebuilt = [Decoder.from_check_matrix(checks, row, flips, preset).decode(shot) for row, shot in zip(priors, shots)]
    assert np.sum(ours != truth) <= 1.2 * np.sum(rebuilt != truth) + 3 < np.sum(decoder.decode_batch(shots) != truth)
    assert np.array_equal(corrections.astype(np.float32) @ checks.T % 2, shots)
    assert not corrections[priors == 0].any() and corrections[priors == 1].all()

    assert np.array_equal(decoder.decode_batch(shots, priors=priors), ours)
    for shot, row, prediction, correction in zip(shots[:20], priors[:, named], ours, corrections):
        assert decoder.decode(shot, priors=row, mechanisms=named) == prediction
        result = decoder.decode_detailed(shot, priors=row, mechanisms=named)
        assert np.array_equal(result.mechanisms, np.flatnonzero(correction))


def test_corrections_give_the_shots_predictions_and_weights(matrices, d5):
    checks, priors, flips = matrices
    decoder, shots = Decoder.from_check_matrix(checks, priors, flips), d5.unpacked(300)
    predictions, weights, gaps, corrections = decoder.decode_batch(
        shots, return_corrections=True, return_gaps=True, return_weights=True)
    assert np.array_equal(corrections @ checks.T % 2, shots)
    assert np.array_equal(corrections @ flips.T % 2, predictions)
    np.testing.assert_allclose(weights, corrections @ np.log((1 - priors) / priors))
    assert np.array_equal(predictions, decoder.decode_batch(shots))
    assert np.array_equal(gaps, decoder.decode_batch(shots, return_gaps=True)[1])
    _, packed = decoder.decode_batch(shots, return_corrections=True, bit_packed_predictions=True)
    assert np.array_equal(packed, np.packbits(corrections, axis=1, bitorder="little"))


def test_posteriors_of_one_check_follow_bayes():
    decoder = Decoder.from_dem("error(0.1) D0\nerror(0.2) D0 L0", "paper", alpha=1)
    np.testing.assert_allclose(decoder.posteriors([1]), np.array([0.1 * 0.8, 0.9 * 0.2]) / 0.26, atol=1e-5)
    np.testing.assert_allclose(decoder.posteriors([1], priors=[0], mechanisms=[1]), [1, 0], atol=1e-5)


def test_a_batch_of_posteriors_is_each_shots_own(decoder, d5):
    shots, priors = d5.unpacked(40), np.random.default_rng(1).random((40, 2))
    each = [decoder.posteriors(shot, priors=row, errors=[3, 700]) for shot, row in zip(shots, priors)]
    assert np.array_equal(decoder.posteriors_batch(shots, priors=priors, errors=[3, 700], threads=2), each)
    packed = decoder.posteriors_batch(d5.shots[:40], bit_packed_shots=True)
    assert np.array_equal(packed, [decoder.posteriors(shot) for shot in shots])
    assert decoder.posteriors_batch(shots[:0]).shape == (0, decoder.num_errors)


def test_each_numbering_indexes_its_own_priors():
    decoder = Decoder.from_dem("error(0) D1\nerror(0.01) D0 L0\nerror(0.01) D0 L0\nerror(0.05) D0 D1\nerror(0.02) D1")
    result = decoder.decode_detailed([1, 1])
    assert (result.errors.tolist(), result.columns.tolist()) == ([3], [1])
    assert decoder.error_priors[result.errors] == decoder.column_priors[result.columns] == 0.05
    assert (decoder.num_errors, decoder.num_columns) == (5, 3)
    assert decoder.decode([1, 1], priors=[0], errors=[3]) == decoder.decode([1, 1], priors=[0], mechanisms=[3]) == 1
    with pytest.raises(ValueError, match="older name"):
        decoder.decode([1, 1], priors=[0], errors=[3], mechanisms=[3])


def test_settings_and_models_that_do_nothing_are_warned_of(d5):
    with pytest.warns(UserWarning, match="6 round.*one window holds"):
        Decoder.from_dem(d5.model, window=6)
    with pytest.warns(UserWarning, match="no noise"):
        Decoder.from_dem("detector D0\nlogical_observable L0")


def test_a_push_that_outlasts_a_brief_call_is_started_again(d5):
    decoder, shot = Decoder.from_dem(d5.model, "paper", iterations=5000, window=3, commit=1), np.zeros(120, bool)
    shot[np.random.default_rng(1).choice(120, 50, replace=False)] = True
    assert decoder.open_stream().push(shot) == decoder.decode(shot)


@pytest.mark.parametrize("convert", [np.float64, np.float32, np.asfortranarray])
def test_the_command_reads_what_numpy_saves(command, d5, tmp_path, convert):
    random = np.random.default_rng(2)
    shots, named = d5.shots[:300], np.arange(0, 1500, 5)
    priors = convert(0.6 * random.random((300, len(named))) ** 30 + 1e-6)
    np.save(tmp_path / "priors.npy", priors)
    np.savetxt(tmp_path / "named.txt", named)
    printed = subprocess.run(
        [command, "predict", "--dem", d5.model, "--out_format=b8", "--priors_in=priors.npy",
         "--prior_mechanisms=named.txt", "--weights_out=weights", "--observable_gaps_out=gaps"],
        input=shots.tobytes(), stdout=subprocess.PIPE, cwd=tmp_path, check=True).stdout

    predictions, weights, gaps = Decoder.from_dem(d5.model).decode_batch(
        shots, bit_packed_shots=True, priors=priors, mechanisms=named, return_weights=True, return_observable_gaps=True)
    assert predictions.tobytes() == printed
    np.testing.assert_allclose(weights, np.loadtxt(tmp_path / "weights"), rtol=1e-5)
    np.testing.assert_allclose(gaps[:, 0], np.loadtxt(tmp_path / "gaps"), rtol=1e-5)
