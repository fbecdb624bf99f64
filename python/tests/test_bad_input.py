"""Whatever a caller passes ends in a result or in an error that names the cause."""

import itertools
import re

import numpy as np
import pytest

from demdec import Decoder

MODEL = "error(0.1) D0 L0\nerror(0.1) D0 D1\nerror(0.1) D1 D2"
CHECKS, FLIPS = [[1, 1, 0], [0, 1, 1]], [[1, 0, 0]]


def refused(cause):
    return pytest.raises(ValueError, match=re.escape(cause))


@pytest.mark.parametrize("model, cause", [
    ("error(0.1) D0\nerror(1.5) D1", "line 2"),
    ("H 0\nM 0", "circuit"),
    ("missing.dem", "no file has that name"),
    ("error(0.1) D0\0", "line 1"),
    ("error(0.1) \ud800", "line 1"),
    ("repeat 1000000000000 {\nerror(0.1) D0\nshift_detectors 1\n}", "multiply the limits with raise_limits"),
    (None, "not NoneType"),
    (0, "not int"),
])
def test_bad_model(model, cause):
    with refused(cause):
        Decoder.from_dem(model)


def test_circuit_given_as_a_model():
    with refused("circuit.detector_error_model()"):
        Decoder.from_dem(pytest.importorskip("stim").Circuit("H 0"))


def test_bad_file(tmp_path):
    path = tmp_path / "model.dem"
    with pytest.raises(FileNotFoundError):
        Decoder.from_dem(path)
    path.write_text("error(0.1) D0\nerror(0.1) X1")
    with refused(f"{path}, line 2"):
        Decoder.from_dem(path)
    with path.open("wb") as file:
        file.truncate(2 ** 30 + 1)
    with refused("larger than 1 GiB"):
        Decoder.from_dem(path)
    path.unlink()


def test_limits_can_be_raised():
    model = "error(0.1) D0 L150000"
    with refused("limit of 100000 observables"):
        Decoder.from_dem(model)
    assert Decoder.from_dem(model, raise_limits=2).num_observables == 150001


@pytest.mark.parametrize("settings, cause", [
    (dict(preset="quick"), "no preset 'quick'"),
    (dict(preset="fast\niterations=2"), "no preset"),
    (dict(iteration=2), "no setting 'iteration'"),
    (dict(iterations=0), "at least 1, not 0"),
    (dict(iterations=2 ** 32 + 1), "iterations must be a whole number"),
    (dict(iterations=1.5), "iterations must be a whole number"),
    (dict(order=-1), "at least 0"),
    (dict(alpha=float("nan")), "from 0.25 to 16"),
    (dict(alpha="1,2"), "alpha must be a number"),
    (dict(schedule="random"), "layered or parallel"),
    (dict(allow_unexplained="no"), "True or False"),
    (dict(raise_limits=0), "raise_limits must be at least 1"),
    (dict(commit=2), "commit needs window"),
    (dict(window=2, commit=3), "commit must be from 1 to 2"),
    (dict(window=2), "D0 has no coordinates"),
    (dict(window=2, detector_rounds=[0, 1]), "2 rounds were given for 3 detectors"),
    (dict(window=2, detector_rounds=[0, 1, 1.5]), "detector_rounds[2] is 1.5"),
    (dict(window=2, commit=2, detector_rounds=[0, 1, 2]), "further than the overlap"),
])
def test_bad_setting(settings, cause):
    with refused(cause):
        Decoder.from_dem(MODEL, **settings)


@pytest.mark.parametrize("checks, priors, flips, cause", [
    ([1, 1, 0], 0.1, FLIPS, "check_matrix must be a matrix"),
    ([[1, 1], [1]], 0.1, FLIPS, "check_matrix"),
    ([[1, 2, 0]], 0.1, FLIPS, "check_matrix[0, 1] is 2"),
    ([["1", "1", "0"]], 0.1, FLIPS, "dtype"),
    (CHECKS, 0.1, [[1, 0, np.nan]], "observables[0, 2] is nan"),
    (CHECKS, 0.1, [[1, 0]], "must have 3 columns"),
    (CHECKS, [0.1, 0.1], FLIPS, "shape (3,)"),
    (CHECKS, [0.1, 1.1, 0.1], FLIPS, "Prior 1 is 1.1"),
    (CHECKS, np.nan, FLIPS, "Prior 0 is NaN"),
    (CHECKS, None, FLIPS, "priors must have a real dtype"),
])
def test_bad_matrices(checks, priors, flips, cause):
    with refused(cause):
        Decoder.from_check_matrix(checks, priors, flips)


def test_bad_sparse_matrices():
    coo_matrix = pytest.importorskip("scipy.sparse").coo_matrix
    with refused("check_matrix[0, 0] is 2"):
        Decoder.from_check_matrix(coo_matrix(([1, 1], ([0, 0], [0, 0]))), 0.1)
    for shape, things in [((2 ** 32 + 1, 1), "detectors"), ((1, 2 ** 40), "mechanisms")]:
        with refused(f"{max(shape)} {things} pass the limit"):
            Decoder.from_check_matrix(coo_matrix(([1], ([0], [0])), shape=shape), 0.1)


@pytest.mark.parametrize("shots, options, cause", [
    ([1, 0, 0], {}, "shape (shots, 3)"),
    ([[1, 0, 0, 0]], {}, "not (1, 4)"),
    ([[1]], {}, "pass bit_packed_shots=True"),
    ([[1.0, 0.5, 0]], {}, "shots[0, 1] is 0.5"),
    ([[1.0, 0, np.nan]], {}, "shots[0, 2] is nan"),
    ([["1", "0", "0"]], {}, "dtype"),
    (np.array([[0, 0, 0], [2, 0, 0]], np.uint8), {}, "shots[1, 0] is 2"),
    ([[0, 0, 0]] * 2, dict(priors=[[0.1] * 3]), "Shot 1 has no row"),
    ([[0, 0, 0]] * 2, dict(priors=[0.1] * 3), "shape (2, 3)"),
    ([[0, 0, 0]] * 2, dict(priors=[[0.1] * 3] * 2, mechanisms=[0, 1]), "shape (2, 2)"),
    ([[0, 0, 0]] * 2, dict(priors=[[0.1, 0.1], [0.1, np.nan]], mechanisms=[2, 0]), "shot 1, column 1"),
    ([[0, 0, 0]], dict(priors=[[0.1, 0.1]], mechanisms=[0, 3]), "Column 1 of the priors is for mechanism 3"),
    ([[0, 0, 0]], dict(priors=[[0.1]], mechanisms=[-1]), "mechanism -1"),
    ([[0, 0, 0]], dict(priors=[[0.1]], mechanisms=[2 ** 32]), "errors[0] is 4294967296"),
    ([[0, 0, 0]], dict(priors=[[0.1]], mechanisms=[True, False, False]), "list of whole numbers"),
    ([[0, 0, 0]], dict(mechanisms=[0]), "needs priors"),
    ([[0, 0, 0], [0, 256, 0]], {}, "shots[1, 1] is 256"),
    ([[0, 0, -1]], {}, "shots[0, 2] is -1"),
    (np.zeros((1, 3), np.uint8), dict(bit_packed_shots=True), "shape (shots, 1)"),
    (np.zeros((1, 1), bool), dict(bit_packed_shots=True), "dtype uint8"),
    (np.array([[1], [8]], np.uint8), dict(bit_packed_shots=True), "Shot 1 has a bit set past the 3 detectors"),
    ([[0, 0, 0]], dict(threads=-1), "threads"),
    ([[0, 0, 0]], dict(threads=2 ** 32), "threads"),
])
def test_bad_shots(shots, options, cause):
    decoder = Decoder.from_dem(MODEL)
    # Calls that have proved brief take a shorter way.
    for _ in range(3):
        with refused(cause):
            decoder.decode_batch(shots, **options)
        decoder.decode_batch([[0, 0, 0]])


def test_batch_given_as_one_shot():
    with refused("Use decode_batch"):
        Decoder.from_dem(MODEL).decode([[1, 0, 0]])


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_no_mixture_of_odd_arguments_gives_another_error():
    odd = [None, -1, 0.5, 2 ** 70, "", "1", b"\1", [], [[]], {}, object(), [None] * 3, 1j, CHECKS, FLIPS, [1, 0, 1]]
    odd += [np.ones(shape, dtype) for shape in [(), (0,), (3,), (0, 3), (3, 0), (2, 1), (2, 3), (1, 1, 3)]
            for dtype in ["u1", "f2", "O"]]
    decoder = Decoder.from_dem(MODEL)
    calls = [
        lambda a, b: Decoder(a),
        lambda a, b: Decoder.from_dem(a, order=b),
        lambda a, b: Decoder.from_dem(MODEL, a, theta=b),
        lambda a, b: Decoder.from_check_matrix(a, b).decode_batch(np.ones((2, len(a)), bool)),
        lambda a, b: Decoder.from_check_matrix(a, 0.1, b).to_observable_matrix(dense=True),
        lambda a, b: decoder.decode_batch(a, threads=b),
        lambda a, b: decoder.decode_batch(a, bit_packed_shots=True),
        lambda a, b: decoder.decode_detailed(a, priors=b),
        lambda a, b: decoder.decode(a, priors=b),
        lambda a, b: decoder.decode([0, 0, 0], priors=a, mechanisms=b),
        lambda a, b: Decoder.from_dem(MODEL, window=2, detector_rounds=a).open_stream().push(b),
    ]
    accepted = set()
    for call, first, second in itertools.product(calls, odd, odd):
        try:
            call(first, second)
            accepted.add(call)
        except ValueError:
            pass
    assert len(accepted) >= 5
