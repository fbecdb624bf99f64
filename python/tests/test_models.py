"""The ways to give a model, and to get it back."""

import copy
import gzip
import pickle
import sys
from pathlib import Path

import numpy as np
import pytest

from demdec import Decoder

MODEL = "error(0.1) D0 L0\nrepeat 2 {\n  error(0.2) D0 ^ D1\n}\nerror(0) D0\nerror(0.3) D1\n"
CHECKS, FLIPS, PRIORS = [[1, 1, 0], [0, 1, 1]], [[1, 0, 0]], [0.1, 2 * 0.2 * 0.8, 0.3]


def assert_is_the_model(decoder):
    assert (decoder.num_detectors, decoder.num_observables, decoder.num_mechanisms) == (2, 1, 3)
    assert decoder.to_check_matrix(dense=True).tolist() == CHECKS
    assert decoder.to_observable_matrix(dense=True).tolist() == FLIPS
    assert decoder.priors.tolist() == pytest.approx(PRIORS)


def test_reads_text():
    assert_is_the_model(Decoder.from_dem(MODEL))


@pytest.mark.parametrize("content", [
    MODEL.encode(),
    MODEL.replace("\n", "\r\n").encode("utf-16"),
    f"# café\n{MODEL}".encode("cp1252"),
    gzip.compress(MODEL.encode("utf-8-sig")),
], ids=["plain", "utf-16", "code page", "gzip"])
def test_reads_a_file_however_it_was_saved(tmp_path, content):
    path = tmp_path / "modèle $1.dem"
    path.write_bytes(content)
    assert_is_the_model(Decoder.from_dem(path))
    assert_is_the_model(Decoder.from_dem(str(path)))


def test_reads_stims_object_without_losing_digits():
    stim = pytest.importorskip("stim")
    assert_is_the_model(Decoder.from_dem(stim.DetectorErrorModel(MODEL)))
    assert Decoder.from_dem(stim.DetectorErrorModel(f"error({1 / 7}) D0 L0")).priors.tolist() == [1 / 7]


@pytest.mark.parametrize("convert", [list, np.array, lambda m: np.array(m, bool), lambda m: np.array(m, float)])
def test_takes_dense_matrices(convert):
    assert_is_the_model(Decoder.from_check_matrix(convert(CHECKS), PRIORS, convert(FLIPS)))


@pytest.mark.parametrize("kind", ["csc_matrix", "csr_matrix", "coo_matrix", "lil_matrix", "dok_matrix", "csr_array"])
def test_takes_sparse_matrices(kind):
    convert = getattr(pytest.importorskip("scipy.sparse"), kind)
    assert_is_the_model(Decoder.from_check_matrix(convert(CHECKS), PRIORS, convert(FLIPS)))


def test_ignores_stored_zeros_and_leaves_them_in_place():
    checks = pytest.importorskip("scipy.sparse").coo_matrix(([1, 0, 1, 1, 1], ([1, 1, 0, 1, 0], [2, 0, 1, 1, 0])))
    assert_is_the_model(Decoder.from_check_matrix(checks, PRIORS, FLIPS))
    assert checks.data.tolist() == [1, 0, 1, 1, 1]


def test_its_own_matrices_give_the_same_decoder(decoder, d5):
    pytest.importorskip("scipy")
    again = Decoder.from_check_matrix(decoder.to_check_matrix(), decoder.priors, decoder.to_observable_matrix())
    shots = d5.unpacked(500)
    assert np.array_equal(again.decode_batch(shots), decoder.decode_batch(shots))


def test_says_how_to_do_without_scipy(decoder, monkeypatch):
    monkeypatch.setitem(sys.modules, "scipy.sparse", None)
    with pytest.raises(ImportError, match="dense=True"):
        decoder.to_check_matrix()


def test_without_observables_predicts_the_correction():
    repetition_code = np.eye(6, 7, dtype=int) + np.eye(6, 7, 1, dtype=int)
    errors = np.eye(7, dtype=int)
    assert np.array_equal(Decoder.from_check_matrix(repetition_code, 0.1).decode_batch(repetition_code.T), errors)


def test_a_correction_may_be_longer_than_the_limit_on_observables():
    bits = 120_000
    checks = pytest.importorskip("scipy.sparse").diags([1, 1], [0, 1], (bits - 1, bits))
    error = np.zeros(bits, np.uint8)
    error[[5, 6, 110_000]] = 1
    assert np.array_equal(Decoder.from_check_matrix(checks, 0.01).decode(checks @ error % 2), error)


def test_its_priors_cannot_be_assigned_to(decoder):
    with pytest.raises(ValueError, match="read-only"):
        decoder.priors[:] = 0.1


def test_has_pymatchings_names():
    stim, pymatching = pytest.importorskip("stim"), pytest.importorskip("pymatching")
    circuit = stim.Circuit.generated("repetition_code:memory", distance=5, rounds=3,
                                     before_measure_flip_probability=0.02, before_round_data_depolarization=0.03)
    shots = circuit.compile_detector_sampler(seed=1).sample(300)
    _, expected = pymatching.Matching.from_stim_circuit(circuit).decode_batch(shots, return_weights=True)
    model = circuit.detector_error_model()
    for decoder in Decoder.from_stim_circuit(circuit), Decoder.from_detector_error_model(model):
        predictions, weights = decoder.decode_batch(shots, return_weights=True, enable_correlations=True)
        assert np.all(weights > expected - 1e-4) and np.mean(weights < expected + 1e-4) > 0.95
        prediction, weight = decoder.decode(shots[weights.argmax()], return_weight=True)
        assert (prediction, weight) == (predictions[weights.argmax()], weights.max())


def test_loads_the_pickles_of_version_0_1_0():
    from_text, from_matrices = pickle.loads(Path(__file__).with_name("decoders-0.1.0.pickle").read_bytes())
    assert "accurate" in repr(from_text) and "paper iterations=7" in repr(from_matrices)
    for decoder, last_mechanism in [(from_text, 4), (from_matrices, 2)]:
        assert_is_the_model(decoder)
        assert decoder.decode_detailed([0, 1]).mechanisms.tolist() == [last_mechanism]


def test_loads_a_pickle_with_windows_of_version_0_2_0():
    """It is a chain of seven detectors, one a round, whose first end flips the observable."""
    decoder = pickle.loads(Path(__file__).with_name("windows-0.2.0.pickle").read_bytes())
    assert "window=4 commit=2" in repr(decoder) and decoder.open_stream().num_rounds == 7
    assert decoder.decode_batch(np.eye(7)[[0, 6]]).tolist() == [[1], [0]]


def test_warns_of_an_undetectable_logical_error():
    with pytest.warns(UserWarning, match="undetectable") as caught:
        Decoder.from_dem("error(0.1) D0\nerror(0.1) L0")
    assert caught[0].filename == __file__


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda decoder: pickle.loads(pickle.dumps(decoder))])
def test_a_copy_keeps_the_model_and_settings_as_they_were_given(tmp_path, duplicate):
    path, priors = tmp_path / "model.dem", np.array(PRIORS)
    path.write_text(MODEL)
    from_file = Decoder.from_dem(path, "paper", iterations=7)
    from_matrices = Decoder.from_check_matrix(CHECKS, priors, FLIPS, "paper", iterations=7)
    path.unlink()
    priors[:] = 0

    for original, last_mechanism in [(from_file, 4), (from_matrices, 2)]:
        again = duplicate(original)
        assert_is_the_model(again)
        assert "paper iterations=7" in repr(again)
        assert again.decode_detailed([0, 1]).mechanisms.tolist() == [last_mechanism]
