"""Collection by real sinter."""

import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import demdec
from demdec._identities import settings_of

sinter = pytest.importorskip("sinter")
stim = pytest.importorskip("stim")


@pytest.fixture
def collect(environment, tmp_path):
    """Runs `sinter collect` on two workers, and returns each decoder's statistics."""
    def run(circuit, shots, *decoders):
        circuit.to_file(tmp_path / "circuit.stim")
        subprocess.run(
            [sys.executable, "-c", "from sinter._command._main import main; main()", "collect", "--quiet",
             "--circuits", "circuit.stim", "--processes", "2", "--max_shots", str(shots),
             "--save_resume_filepath", "stats.csv", "--decoders", *decoders,
             "--custom_decoders_module_function", "demdec:sinter_decoders"],
            cwd=tmp_path, env=environment, check=True, timeout=600)
        found = {row.decoder: row for row in sinter.read_stats_from_csv_files(tmp_path / "stats.csv")}
        assert {name: (row.shots, row.discards) for name, row in found.items()} == dict.fromkeys(decoders, (shots, 0))
        return found
    return run


def test_collects_beside_pymatching_on_a_surface_code(collect, d5):
    # sinter takes no seed. The expected counts are near 450 and 700, over seven standard deviations apart.
    pytest.importorskip("pymatching")
    found = collect(stim.Circuit.from_file(d5.model.with_name("circuit.stim")), 20000, "demdec", "pymatching")
    assert 0 < found["demdec"].errors < found["pymatching"].errors


def test_collects_on_a_colour_code_that_has_no_decomposition(collect):
    circuit = stim.Circuit.generated("color_code:memory_xyz", distance=5, rounds=5, after_clifford_depolarization=0.002,
                                     before_measure_flip_probability=0.002)
    with pytest.raises(ValueError, match="decompose"):
        circuit.detector_error_model(decompose_errors=True)
    flipped = circuit.compile_detector_sampler(seed=1).sample(1000, separate_observables=True)[1].sum()

    for row in collect(circuit, 1000, *demdec.sinter_decoders()).values():
        assert row.errors < flipped / 3


@pytest.mark.parametrize("name, preset", [
    ("demdec", "fast"),
    ("demdec-accurate", "accurate"),
    ("demdec-paper", "paper"),
])
def test_each_name_decodes_by_its_preset(d5, name, preset):
    shots = d5.shots[:2048]
    predictions = sinter.predict_observables_bit_packed(
        dem=stim.DetectorErrorModel.from_file(d5.model), dets_bit_packed=shots, decoder=name,
        custom_decoders=pickle.loads(pickle.dumps(demdec.sinter_decoders())))
    expected = demdec.Decoder.from_dem(d5.model, preset).decode_batch(shots, bit_packed_shots=True)
    assert np.array_equal(predictions, expected)


def test_discards_the_shots_below_a_gap(decoder, d5):
    dem = stim.DetectorErrorModel.from_file(d5.model)
    compiled = demdec.SinterDecoder(min_gap=3).compile_decoder_for_dem(dem=dem)
    output = compiled.decode_shots_bit_packed(bit_packed_detection_event_data=d5.shots)
    predictions, gaps = decoder.decode_batch(d5.shots, bit_packed_shots=True, return_gaps=True)
    assert output.dtype == np.uint8
    assert np.array_equal(output, np.column_stack([predictions, gaps < 3]))

    wrong = predictions != d5.observables
    assert wrong[output[:, 1] == 0].mean() < 0.7 * wrong.mean()
    assert compiled.decode_shots_bit_packed(bit_packed_detection_event_data=d5.shots[:0]).shape == (0, 2)


def test_predicts_every_shot_whatever_the_gap(decoder, d5):
    old = pickle.loads(Path(__file__).with_name("sinter-0.1.0.pickle").read_bytes())
    dem, shots = stim.DetectorErrorModel.from_file(d5.model), d5.unpacked(500).astype(bool)
    for each in demdec.SinterDecoder(min_gap=3), old:
        predictions = sinter.predict_observables(dem=dem, dets=shots, decoder="ours", custom_decoders={"ours": each})
        assert np.array_equal(predictions, decoder.decode_batch(shots))
        compiled = each.compile_decoder_for_dem(dem=dem)
        assert compiled.decode_shots_bit_packed(bit_packed_detection_event_data=d5.shots[:500])[:, 1].any()


def test_collects_in_windows():
    circuit = stim.Circuit.generated("repetition_code:memory", distance=5, rounds=60,
                                     after_clifford_depolarization=0.02)
    [stats] = sinter.collect(
        tasks=[sinter.Task(circuit=circuit)], decoders=["windows"], num_workers=1, max_shots=2000,
        custom_decoders={"windows": demdec.SinterDecoder(window=10, commit=5)})
    assert stats.shots == 2000 and stats.errors < 100


@pytest.mark.parametrize("arguments, cause", [
    (dict(preset="quick"), "no preset"),
    (dict(min_gap=float("nan")), "min_gap"),
    (dict(preset="paper", min_gap=1), "finds no gap"),
    (dict(window=4, min_gap=1), "find no gap"),
    (dict(gap_observables=[0]), "needs min_gap"),
])
def test_refuses_bad_arguments_before_any_worker_starts(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        demdec.SinterDecoder(**arguments)


def test_the_command_tells_our_decoders_apart_by_settings_and_revision():
    choices = [{}, {"min_gap": 8}, {"min_gap": 8, "gap_observables": [0]}, {"iterations": 3}, {"preset": "paper"}]
    settings = {settings_of(demdec.SinterDecoder(**choice)) for choice in choices * 2}
    assert len(settings) == len(choices)
    assert all(f"revision={demdec.SinterDecoder().revision}" in each for each in settings)
