"""The calls that run the command, on Stim's and sinter's objects."""

import json
import os
import subprocess
import sys
import threading

import numpy as np
import pytest

import demdec

stim, sinter, pymatching, pd = map(pytest.importorskip, ["stim", "sinter", "pymatching", "pandas"])

HAMMING = np.array([[1, 0, 1, 0, 1, 0, 1], [0, 1, 1, 0, 0, 1, 1], [0, 0, 0, 1, 1, 1, 1]])


def memory(d=3, p=0.01):
    return stim.Circuit.generated(
        "surface_code:rotated_memory_z", distance=d, rounds=d, after_clifford_depolarization=p,
        before_measure_flip_probability=p)


def task(d=3, p=0.01, **more):
    return sinter.Task(circuit=memory(d, p), json_metadata={"d": np.int64(d), "p": p}, **more)


class Local(sinter.Decoder):
    """It does not pickle, and must be called on the thread that made it."""

    def __init__(self, spoil=lambda predictions: predictions):
        self.lock, self.spoil = threading.Lock(), spoil

    def compile_decoder_for_dem(self, *, dem):
        matching, spoil = pymatching.Matching.from_detector_error_model(dem), self.spoil

        class Compiled(sinter.CompiledDecoder):
            def decode_shots_bit_packed(self, *, bit_packed_detection_event_data):
                assert threading.current_thread() is threading.main_thread()
                return spoil(matching.decode_batch(
                    bit_packed_detection_event_data, bit_packed_shots=True, bit_packed_predictions=True))

        return Compiled()


class ByFiles(sinter.Decoder):
    def decode_via_files(self, **files):
        sinter.BUILT_IN_DECODERS["pymatching"].decode_via_files(**files)


def test_local_decoders_get_the_shots_that_the_command_draws(command, tmp_path):
    decoders = ["demdec", "pymatching", {"mine": Local(), "filed": ByFiles()}]
    frame = demdec.compare(memory(), decoders, shots=3000, seed=3)
    memory().to_file(tmp_path / "circuit.stim")
    words = [command, "compare", "--circuit", tmp_path / "circuit.stim", "--shots=3000", "--seed=3", "--json"]
    ours, matching, _ = (row["errors"] for row in json.loads(subprocess.check_output(words))["decoders"])
    assert dict(zip(frame.decoder, frame.errors)) == {
        "demdec": ours, "pymatching": matching, "mine": matching, "filed": matching}
    assert 0 < ours != matching


def test_a_python_with_no_shared_library_serves_too(command, tmp_path, monkeypatch):
    usual = demdec.compare(memory(), ["demdec", {"mine": Local()}], shots=1000, seed=1)
    (tmp_path / "sitecustomize.py").write_text(
        "import os\nos.path.isfile = lambda path, real=os.path.isfile: 'libpython' not in str(path) and real(path)")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("PYTHONPATH", os.pathsep.join(sys.path))

    assert b"library       none" in subprocess.check_output([command, "doctor", "--python", sys.executable])
    assert demdec.compare(memory(), ["demdec", {"mine": Local()}], shots=1000, seed=1).errors.equals(usual.errors)


@pytest.mark.parametrize("spoil, cause, origin", [
    (lambda _: 1 / 0, "mine failed on The circuit: ZeroDivisionError", ZeroDivisionError),
    (lambda predictions: predictions.tolist(), "returned list", type(None)),
    (lambda predictions: predictions[:1], r"returned uint8 of shape \(1, 1\)", type(None)),
])
def test_a_decoders_failure_is_raised_with_its_cause(spoil, cause, origin):
    with pytest.raises(ValueError, match=cause) as caught:
        demdec.compare(memory(), {"mine": Local(spoil)}, shots=100)
    assert isinstance(caught.value.__cause__, origin)


def test_ctrl_c_inside_a_decoder_loses_only_its_batch(tmp_path):
    def interrupt(predictions):
        batches.append(len(predictions))
        if len(batches) == 4:
            raise KeyboardInterrupt
        return predictions

    batches, out = [], tmp_path / "stats.csv"
    with pytest.raises(KeyboardInterrupt):
        demdec.sweep(task(), {"mine": Local(interrupt)}, max_shots=10**9, threads=1, out=out)
    assert [stats.shots for stats in sinter.read_stats_from_csv_files(out)] == [sum(batches[:3])]


def test_a_scripts_decoder_resumes_until_it_is_edited(run_python, tmp_path):
    script = """
        import sys, warnings, demdec, numpy, stim
        class Guess:
            def compile_decoder_for_dem(self, dem):
                return Compiled()
        class Compiled:
            def decode_shots_bit_packed(self, bit_packed_detection_event_data):
                print("decoded")
                return numpy.full((len(bit_packed_detection_event_data), 1), GUESS, "u1")
        warnings.simplefilter("ignore")
        model = stim.DetectorErrorModel("error(0.1) D0 L0")
        print(demdec.sweep(model, {"guess": Guess()}, max_shots=100, seed=1, out=sys.argv[1]).errors[0])
    """
    first, again, edited = (run_python(script.replace("GUESS", guess), tmp_path / "s.csv").split() for guess in "001")
    assert first == ["decoded", *again] and edited == ["decoded", str(100 - int(again[0]))]


@pytest.mark.filterwarnings("ignore:These statistics cannot be fitted")
def test_a_tasks_own_choices_apply():
    mask = np.packbits(np.arange(24) == 5, bitorder="little")
    blind = stim.DetectorErrorModel("".join(f"error(0.1) D{index}\n" for index in range(24)) + "logical_observable L0")
    frame = demdec.sweep(
        [
            task(), task(decoder="pymatching"), task(postselection_mask=mask), task(detector_error_model=blind),
            task(5, collection_options=sinter.CollectionOptions(max_shots=100)),
        ],
        "demdec", max_shots=20_000, seed=1)
    plain, named, selected, misled, limited = frame.itertuples()
    events, flips = memory().compile_detector_sampler(seed=1).sample(200_000, separate_observables=True)

    assert [plain.decoder, named.decoder] == ["demdec", "pymatching"]
    assert [plain.shots, limited.shots, limited.d] == [20_000, 100, 5]
    assert plain.discards == 0 and selected.discards / 20_000 == pytest.approx(events[:, 5].mean(), abs=0.01)
    assert misled.rate == pytest.approx(flips.mean(), abs=0.01) and misled.rate > 2 * plain.rate


def test_sinters_statistics_and_file_fit_as_the_frame_does(tmp_path):
    out = tmp_path / "stats.csv"
    frame = demdec.sweep((task(d, 0.006) for d in (3, 5)), "pymatching", max_shots=5000, seed=1, out=out)
    fit = demdec.extrapolate(frame, per="shot")
    assert fit["lambda"][0] == pytest.approx(frame.rate[0] / frame.rate[1], rel=1e-3)
    for stats in sinter.read_stats_from_csv_files(out), pd.read_csv(out):
        assert demdec.extrapolate(stats, per="shot").equals(fit)


def test_a_code_becomes_a_noisy_circuit_with_a_distance_and_a_budget(command, tmp_path):
    with pytest.warns(UserWarning, match="falls short of its code"):
        plain = demdec.memory_circuit(HAMMING, HAMMING, 2, search_work=10_000)
    assert plain == plain.without_noise() and plain.num_observables == 1
    noisy = demdec.add_noise(plain, "si1000", 0.002)
    np.savetxt(tmp_path / "h.txt", HAMMING, "%d")
    words = "generate --hx h.txt --hz h.txt --rounds 2 --search_work 1e4 --noise si1000 --p 0.002 --out ."
    subprocess.run([command, *words.split()], cwd=tmp_path, check=True)
    assert noisy.approx_equals(stim.Circuit.from_file(tmp_path / "circuit.stim"), atol=1e-12)

    lightest = noisy.search_for_undetectable_logical_errors(
        dont_explore_detection_event_sets_with_size_above=6, dont_explore_edges_with_degree_above=9,
        dont_explore_edges_increasing_symptom_degree=False)
    found = demdec.distance(noisy)
    assert found.distance == len(lightest) == len(found.witness.gate)
    budget = demdec.budget(noisy, shots=20_000, seed=1)
    assert set(budget.name) == {step.tag for step in noisy.flattened()} - {""}
    assert budget.exponent.sum() == pytest.approx(budget.attrs["total"]["exponent"])


@pytest.mark.parametrize("call, cause", [
    (lambda: demdec.add_noise(memory(), "si1000", 0.001), "^The circuit.*noise"),
    (lambda: demdec.add_noise(memory(p=0), "si100", 0.001), "si100"),
    (lambda: demdec.memory_circuit([[1, 0]], [[1, 1]], 3), "commute"),
    (lambda: demdec.memory_circuit([[1, 2]], [[1, 1]], 3), r"hx\[0, 1\] is 2"),
    (lambda: demdec.compare(stim.Circuit("M 0")), "^The circuit has no observables"),
    (lambda: demdec.sweep(sinter.Task(circuit=memory(), json_metadata=5)), "json_metadata must be a dict"),
    (lambda: demdec.sweep([task(), task(5, decoder="demdec")]), "Some tasks name their decoder"),
])
def test_bad_input_is_named(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
