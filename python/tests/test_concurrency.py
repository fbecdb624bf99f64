"""Threads, signals and forks."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and fork")

PRELUDE = """
        import os, signal, sys, threading, time, demdec, numpy
        model = sys.argv[1]
        shots = numpy.fromfile(sys.argv[2], numpy.uint8).reshape(8192, -1)[:1024]
        shots = numpy.unpackbits(shots, axis=1, bitorder="little")
"""


def test_threads_share_a_decoder(decoder, d5):
    shots = d5.unpacked(2000)
    with ThreadPoolExecutor(4) as pool:
        parts = list(pool.map(decoder.decode_batch, np.array_split(shots, 20)))
    assert np.array_equal(np.vstack(parts), decoder.decode_batch(shots))


@posix
@pytest.mark.parametrize("call", [
    "decode_batch(shots)", "decode_batch(shots, threads=1)", "decode_detailed(hard)", "decode(hard)",
    "posteriors_batch(shots)", "open_stream().push(hard)",
])
def test_ctrl_c_stops_work_that_would_take_hours(run_python, d5, call):
    # Only a Python thread sends the signal, so this also hangs unless the call releases the GIL.
    script = PRELUDE + f"""
        signal.signal(signal.SIGINT, signal.default_int_handler)
        window = 4 if "push" in "{call}" else None
        decoder = demdec.Decoder.from_dem(model, "paper", iterations=2 ** 31 - 1, window=window)
        hard = numpy.random.default_rng(1).integers(2, size=decoder.num_detectors)
        # Empty shots are quick, so the hard one is expected to be.
        [decoder.decode(shots[0] * 0) for _ in range(3)]
        workers = [thread for thread in threading.enumerate() if thread.name == "demdec"]
        threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
        try:
            decoder.{call}
        except KeyboardInterrupt:
            workers[0].join(60)
            print(workers[0].is_alive(), decoder.decode(shots[0] * 0))
    """
    assert run_python(script, d5.model, d5.shots_file) == "False [0]"


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")
@pytest.mark.parametrize("prepare", ["", "vars(os).pop('memfd_create', None)"])
def test_forked_children_and_their_children_keep_decoding(run_python, d5, prepare):
    script = PRELUDE + f"""
        {prepare}
        decoder = demdec.Decoder.from_dem(model)
        expected = decoder.decode_batch(shots, threads=2)
        for generation in range(2):
            child = os.fork()
            if child != 0:
                sys.exit(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
            signal.alarm(200)
            same = [numpy.array_equal(each.decode_batch(shots, threads=2), expected)
                    for each in (decoder, demdec.Decoder.from_dem(model))]
            print(*same, flush=True)
    """
    assert run_python(script, d5.model, d5.shots_file).split() == ["True"] * 4


@posix
def test_starts_under_a_limit_on_address_space(run_python, d5):
    script = PRELUDE + """
        import resource
        resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
        print(demdec.Decoder.from_dem(model).decode_batch(shots).shape)
    """
    assert run_python(script, d5.model, d5.shots_file, OPENBLAS_NUM_THREADS="1") == "(1024, 1)"
