"""Each row of the manual's table for users of PyMatching and ldpc, beside the real package."""

import itertools

import numpy as np
import pytest

from demdec import Decoder

# A chain of seven bits, in which every syndrome has two explanations that are never equally likely.
H = np.eye(6, 7, dtype=np.uint8) + np.eye(6, 7, 1, dtype=np.uint8)
L = np.eye(1, 7, dtype=np.uint8)
P = np.array([0.011, 0.3, 0.023, 0.41, 0.19, 0.0047, 0.35])
SYNDROMES = np.array(list(itertools.product([0, 1], repeat=6)), np.uint8)


@pytest.fixture
def matching():
    return pytest.importorskip("pymatching").Matching


@pytest.fixture
def bp_osd():
    decoder = pytest.importorskip("ldpc.bposd_decoder").BpOsdDecoder
    return lambda **settings: decoder(H, error_channel=list(P), bp_method="product_sum", **settings)


def test_models_and_circuits_are_given_alike(matching, tmp_path):
    stim = pytest.importorskip("stim")
    # Two rounds of a short repetition code leave matching no room to differ on a lone error.
    circuit = stim.Circuit.generated("repetition_code:memory", distance=5, rounds=2, after_clifford_depolarization=0.01)
    dem, path = circuit.detector_error_model(decompose_errors=True), str(tmp_path / "model.dem")
    dem.to_file(path)
    shots = Decoder.from_dem(dem).to_check_matrix(dense=True).T
    for theirs, ours in [
        (matching.from_detector_error_model(dem), Decoder.from_detector_error_model(dem)),
        (matching.from_stim_circuit(circuit), Decoder.from_stim_circuit(circuit)),
        (matching.from_detector_error_model_file(path), Decoder.from_dem(path)),
    ]:
        assert theirs.decode_batch(shots).any()
        assert np.array_equal(theirs.decode_batch(shots), ours.decode_batch(shots))
    theirs, ours = (each.from_stim_circuit(circuit, enable_correlations=True) for each in (matching, Decoder))
    assert np.array_equal(*(each.decode_batch(shots, enable_correlations=True) for each in (theirs, ours)))


@pytest.mark.parametrize("p", [P, np.where(P > 0.25, 1 - P, P)])
def test_weights_are_log_odds_and_differ_by_the_negative_ones(matching, p):
    w = np.log((1 - p) / p)
    theirs = matching.from_check_matrix(H, weights=w, faults_matrix=L)
    ours = Decoder.from_check_matrix(H, 1 / (1 + np.exp(w)), L)
    predictions, weights = ours.decode_batch(SYNDROMES, return_weights=True)
    expected, their_weights = theirs.decode_batch(SYNDROMES, return_weights=True)
    assert np.array_equal(predictions, expected)
    np.testing.assert_allclose(weights + w[w < 0].sum(), their_weights, atol=1e-4)
    assert ours.decode(SYNDROMES[9], return_weight=True)[1] + w[w < 0].sum() == pytest.approx(
        theirs.decode(SYNDROMES[9], return_weight=True)[1], abs=1e-4)


def test_error_probabilities_are_not_what_pymatching_decodes_by(matching):
    theirs = matching.from_check_matrix(H, error_probabilities=P, faults_matrix=L).decode_batch(SYNDROMES)
    assert np.array_equal(theirs, Decoder.from_check_matrix(H, 1 / (1 + np.e), L).decode_batch(SYNDROMES))
    assert not np.array_equal(theirs, Decoder.from_check_matrix(H, P, L).decode_batch(SYNDROMES))


def test_edges_are_the_detectors_of_the_chosen_columns(matching):
    theirs, ours = matching.from_check_matrix(H, weights=np.log((1 - P) / P)), Decoder.from_check_matrix(H, P)
    for shot in SYNDROMES:
        chosen = ours.to_check_matrix(dense=True).T[ours.decode_detailed(shot).columns]
        edges = {frozenset(pair) - {-1} for pair in theirs.decode_to_edges_array(shot)}
        assert edges == {frozenset(np.flatnonzero(column)) for column in chosen}


@pytest.mark.parametrize("search", [dict(osd_method="osd_0"), dict(osd_method="osd_cs", osd_order=1)])
def test_bp_osd_gives_the_same_corrections_with_no_order_set(bp_osd, search):
    theirs, ours = bp_osd(max_iter=20, **search), Decoder.from_check_matrix(H, P)
    for p in P, P[::-1]:
        theirs.update_channel_probs(p)
        # Its BP stops at the first explanation that it meets, so only the shots of lone errors must agree.
        for shot in H.T:
            assert np.array_equal(theirs.decode(shot), ours.decode(shot, priors=p))


def test_log_prob_ratios_are_the_posteriors_log_odds():
    bp_osd = pytest.importorskip("ldpc.bposd_decoder").BpOsdDecoder
    # On one check, BP is exact.
    check, p = np.ones((1, 3), np.uint8), [0.1, 0.2, 0.4]
    theirs = bp_osd(check, error_channel=p, bp_method="product_sum", max_iter=1)
    theirs.decode(np.ones(1, np.uint8))
    posteriors = Decoder.from_check_matrix(check, p, preset="paper", alpha=1, iterations=1).posteriors([1])
    np.testing.assert_allclose(np.log(1 / posteriors - 1), theirs.log_prob_ratios, atol=1e-3)
