"""The library for each instruction set, and the choice among them."""

import platform
import re
import shutil
import subprocess

import pytest

import demdec
from demdec import _library, _processor

DECODE = """
    import hashlib, sys, demdec, numpy
    shots = numpy.fromfile(sys.argv[2], numpy.uint8).reshape(8192, -1)[:int(sys.argv[3])]
    digest = hashlib.sha256()
    for preset in "fast", "accurate", "paper":
        decoder = demdec.Decoder.from_dem(sys.argv[1], preset)
        for array in decoder.decode_batch(shots, bit_packed_shots=True, return_gaps=True):
            digest.update(array)
    print(demdec.instruction_set(), demdec.vector_bits(), digest.hexdigest())
"""


def emulated(processor):
    if platform.machine() != "x86_64" or shutil.which("qemu-x86_64") is None:
        pytest.skip("needs an x86-64 machine with qemu-user")
    return ["qemu-x86_64", "-cpu", processor]


@pytest.fixture(scope="module")
def baseline(run_python, d5):
    return run_python(DECODE, d5.model, d5.shots_file, 2048, DEMDEC_INSTRUCTION_SET="baseline").split()


@pytest.mark.parametrize("name, bits", [("x86-64-v3", "256"), ("x86-64-v4", "512")])
def test_wider_vectors_give_the_same_predictions_and_gaps(run_python, d5, baseline, name, bits):
    if name not in _processor.usable():
        pytest.skip(f"this machine cannot run {name}")
    assert baseline[:2] == ["baseline", "128"]
    wider = run_python(DECODE, d5.model, d5.shots_file, 2048, DEMDEC_INSTRUCTION_SET=name).split()
    assert wider == [name, bits, baseline[2]]


def test_takes_the_level_that_the_dynamic_loader_finds(run_python):
    loader = shutil.which("/lib64/ld-linux-x86-64.so.2")
    listing = subprocess.run([loader, "--help"], capture_output=True, text=True).stdout if loader else ""
    if "x86-64-v3" not in listing:
        pytest.skip("needs glibc 2.33 or later on x86-64")
    levels = re.findall(r"(x86-64-v[34]) \(supported", listing)
    chosen = run_python("import demdec; print(demdec.instruction_set())", DEMDEC_INSTRUCTION_SET="")
    assert chosen == max(levels, default="baseline")


@pytest.mark.parametrize("processor, best", [
    ("Haswell", "x86-64-v3"),
    ("Nehalem", "baseline"),
    *((f"Haswell,-{feature}", "baseline") for feature in ("avx2", "fma", "abm", "movbe", "xsave")),
])
def test_takes_no_level_that_a_processor_lacks_part_of(run_python, processor, best):
    script = "import runpy, sys; print(runpy.run_path(sys.argv[1])['usable']()[-1])"
    assert run_python(script, _processor.__file__, launcher=emulated(processor)) == best


def test_refuses_to_force_a_library_that_cannot_run(monkeypatch):
    monkeypatch.setattr(_processor, "usable", lambda: ["baseline"])
    monkeypatch.setattr(_library, "_current", None)
    monkeypatch.setenv("DEMDEC_INSTRUCTION_SET", "x86-64-v4")
    with pytest.raises(ValueError, match="runs only baseline"):
        demdec.vector_bits()


def test_has_the_version_of_the_other_packages(repository):
    assert f"<Version>{demdec.__version__}</Version>" in (repository / "Directory.Build.props").read_text()


def test_needs_numpy_alone(run_python):
    script = """
        import sys
        sys.modules.update(scipy=None, sinter=None, stim=None)
        from demdec import *
        print(Decoder.from_check_matrix([[1, 1]], [0.1, 0.2]).decode([1]))
    """
    assert run_python(script) == "[0 1]"
