"""Predictions and details, against brute force, PyMatching's predictions and the command."""

import itertools
import math
import subprocess

import numpy as np
import pytest

from demdec import Decoder

PRESETS = ["fast", "accurate", "paper"]
CHAIN = "error(0.1) D0 L0\nerror(0.2) D0 D1\nerror(0.3) D1"


def test_makes_fewer_mistakes_than_matching(decoder, d5):
    predictions = decoder.decode_batch(d5.shots, bit_packed_shots=True, bit_packed_predictions=True)
    assert predictions.shape == d5.observables.shape
    assert np.sum(predictions != d5.observables) < np.sum(d5.matched != d5.observables)


@pytest.mark.parametrize("preset, settings", [
    *((preset, {}) for preset in PRESETS),
    ("paper", dict(iterations=2, alpha=1.1, theta=0.9, schedule="layered", order=1, budget=5)),
])
def test_agrees_with_the_command(command, d5, tmp_path, preset, settings):
    shots = d5.shots[:2048]
    flags = [f"--{name}={value}" for name, value in settings.items()]
    printed = subprocess.run(
        [command, "predict", "--dem", d5.model, "--out_format=b8", "--gaps_out", tmp_path / "gaps", "--preset", preset,
         *flags],
        input=shots.tobytes(), stdout=subprocess.PIPE, check=True).stdout

    predictions, gaps = Decoder.from_dem(d5.model, preset, **settings).decode_batch(
        shots, bit_packed_shots=True, bit_packed_predictions=True, return_gaps=True)
    assert predictions.tobytes() == printed
    np.testing.assert_allclose(gaps, np.loadtxt(tmp_path / "gaps"), rtol=1e-5)


@pytest.mark.parametrize("events", itertools.product([0, 1], repeat=2))
@pytest.mark.parametrize("preset", PRESETS)
def test_finds_the_lightest_choice_in_a_chain(preset, events):
    weights = [math.log((1 - p) / p) for p in (0.1, 0.2, 0.3)]
    choices = [c for c in itertools.product([0, 1], repeat=3) if (c[0] ^ c[1], c[1] ^ c[2]) == events]
    best, other = sorted(choices, key=lambda choice: np.dot(choice, weights))

    result = Decoder.from_dem(CHAIN, preset).decode_detailed(events)
    assert result.mechanisms.tolist() == result.columns.tolist() == np.flatnonzero(best).tolist()
    assert result.observables.tolist() == [best[0]]
    assert result.weight == pytest.approx(np.dot(best, weights))
    assert result.gap in (math.inf, pytest.approx(np.dot(other, weights) - result.weight, abs=0.01))
    assert result.stage in ("local", "propagation", "degeneracy", "search", "ensemble")


def test_one_shot_gives_what_a_batch_gives(decoder, d5):
    shots = d5.unpacked(200)
    checks, flips = decoder.to_check_matrix(dense=True), decoder.to_observable_matrix(dense=True)
    predictions, gaps = decoder.decode_batch(shots, return_gaps=True)
    assert np.isfinite(gaps).any()
    for shot, prediction, gap in zip(shots, predictions, gaps):
        result = decoder.decode_detailed(shot)
        assert decoder.decode(shot).tolist() == result.observables.tolist() == prediction.tolist()
        assert result.gap == gap
        assert np.array_equal(checks[:, result.columns].sum(axis=1) % 2, shot)
        assert np.array_equal(flips[:, result.columns].sum(axis=1) % 2, prediction)


@pytest.mark.parametrize("seed", range(20))
def test_choices_explain_the_shot_before_and_after_merging(seed):
    random = np.random.default_rng(seed)
    checks = random.integers(2, size=(4, 30))
    checks[0, ~checks.any(axis=0)] = 1
    flips = random.integers(2, size=(1, 30))
    priors = random.choice([0, 0.01, 0.2, 0.5, 0.7, 1], 30)
    decoder = Decoder.from_check_matrix(checks, priors, flips)
    given = np.vstack([checks, flips])
    merged = np.vstack([decoder.to_check_matrix(dense=True), decoder.to_observable_matrix(dense=True)])
    assert decoder.num_mechanisms < 30

    for errors in random.random((10, 30)) < priors:
        shot = checks @ errors % 2
        result = decoder.decode_detailed(shot)
        expected = [*shot, *result.observables]
        assert (given[:, result.mechanisms].sum(axis=1) % 2).tolist() == expected
        assert (merged[:, result.columns].sum(axis=1) % 2).tolist() == expected


@pytest.mark.parametrize("rearrange", [
    lambda shots: shots.astype(bool),
    lambda shots: shots.astype(">i4"),
    lambda shots: shots.astype(np.uint64),
    lambda shots: shots.astype(float),
    lambda shots: (shots * 7).view(bool),
    lambda shots: shots.tolist(),
    np.asfortranarray,
    lambda shots: shots[::-1, ::-1].copy()[::-1, ::-1],
    lambda shots: np.frombuffer(shots.tobytes(), np.uint8).reshape(shots.shape),
])
def test_takes_any_layout_of_zeros_and_ones(decoder, d5, rearrange):
    expected = decoder.decode_batch(d5.shots[:100], bit_packed_shots=True)
    shots = rearrange(d5.unpacked(100))
    assert np.array_equal(decoder.decode_batch(shots), expected)
    assert np.array_equal([decoder.decode_detailed(shot).observables for shot in shots], expected)
    assert np.array_equal([decoder.decode(shot) for shot in shots], expected)
    assert np.array_equal(np.vstack([decoder.decode_batch(shots[at:at + 2]) for at in range(0, 100, 2)]), expected)


def test_neither_strides_nor_threads_change_a_prediction(decoder, d5):
    expected = decoder.decode_batch(d5.shots[:1500], bit_packed_shots=True, threads=1)
    assert np.array_equal(decoder.decode_batch(d5.shots[:1500:3], bit_packed_shots=True, threads=3), expected[::3])


@pytest.mark.parametrize("count", [0, 1, 70])
@pytest.mark.parametrize("width", [1, 8, 11, 70])
def test_packs_low_bit_first(count, width):
    decoder = Decoder.from_dem("\n".join(f"error(0.1) D{index} L{index}" for index in range(width)))
    shots = np.random.default_rng(width).integers(2, size=(count, width), dtype=np.uint8)
    packed = np.packbits(shots, axis=1, bitorder="little")
    # Calls that have proved brief take a shorter way.
    for threads in 0, 1, 1:
        for actual, expected in [
            (decoder.decode_batch(packed, bit_packed_shots=True, threads=threads), shots),
            (decoder.decode_batch(shots, bit_packed_predictions=True, threads=threads), packed),
        ]:
            assert actual.dtype == np.uint8 and actual.flags.writeable
            assert np.array_equal(actual, expected)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("model, shot, expected", [
    ("", [], []),
    ("error(0.1) D0", [1], []),
    ("error(0.9) L0", [], [1]),
    ("error(1) D0 L0", [1], [1]),
    ("detector D2\nlogical_observable L1", [0, 0, 0], [0, 0]),
])
def test_decodes_models_with_nothing_to_choose(preset, model, shot, expected):
    decoder = Decoder.from_dem(model, preset)
    assert decoder.decode_batch([shot] * 3).tolist() == [expected] * 3
    assert decoder.decode_detailed(shot).observables.tolist() == decoder.decode(shot).tolist() == expected


def test_names_the_first_shot_that_the_model_cannot_explain():
    model, shots = "error(0.1) D0 D1 L0", [[1, 1], [0, 0], [1, 0], [0, 1]]
    with pytest.raises(ValueError, match="shot 2 .*allow_unexplained=True"):
        Decoder.from_dem(model).decode_batch(shots)

    lenient = Decoder.from_dem(model, allow_unexplained=True)
    assert lenient.decode_batch(shots)[:2].tolist() == [[1], [0]]
    assert lenient.decode_detailed(shots[2]).stage == "unexplained"
