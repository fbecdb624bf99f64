"""What the tests share. Run python/build_libraries.py first; the package is imported from the source tree."""

import os
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

import demdec
from demdec.__main__ import PROGRAM

REPOSITORY = Path(__file__).resolve().parents[2]

# Some tests run in other folders.
if "DEMDEC_COMMAND" in os.environ:
    os.environ["DEMDEC_COMMAND"] = os.path.abspath(os.environ["DEMDEC_COMMAND"])


class Experiment(NamedTuple):
    """A folder of dem-fixtures. The arrays are bit-packed."""

    model: Path
    shots_file: Path
    shots: np.ndarray
    observables: np.ndarray
    matched: np.ndarray

    @staticmethod
    def load(name):
        folder = REPOSITORY / "dem-fixtures" / name
        arrays = [np.fromfile(folder / f"{stem}.b8", np.uint8) for stem in ("dets", "obs", "pymatching")]
        return Experiment(folder / "model.dem", folder / "dets.b8", *(a.reshape(len(arrays[1]), -1) for a in arrays))

    def unpacked(self, count):
        """The first shots, with a column for each detector: these models have a multiple of eight."""
        return np.unpackbits(self.shots[:count], axis=1, bitorder="little")


@pytest.fixture(scope="session")
def d5():
    return Experiment.load("surface-d5")


@pytest.fixture(scope="session")
def decoder(d5):
    return demdec.Decoder.from_dem(d5.model)


@pytest.fixture(scope="session")
def repository():
    return REPOSITORY


@pytest.fixture(scope="session")
def environment():
    """Variables under which another Python finds this copy of the package."""
    paths = [str(Path(demdec.__file__).parents[1]), *filter(None, [os.environ.get("PYTHONPATH")])]
    return {**os.environ, "PYTHONPATH": os.pathsep.join(paths)}


@pytest.fixture(scope="session")
def run_python(environment):
    """Runs a script in a new interpreter, which must succeed, and returns what it printed."""
    def run(script, *arguments, launcher=(), **variables):
        finished = subprocess.run(
            [*launcher, sys.executable, "-c", textwrap.dedent(script), *map(str, arguments)],
            env={**environment, **variables}, capture_output=True, text=True, timeout=300)
        assert finished.returncode == 0, finished.stderr
        return finished.stdout.strip()
    return run


@pytest.fixture(scope="session")
def command():
    """The demdec command: the one that DEMDEC_COMMAND names, or else the package's own."""
    return Path(os.environ.get("DEMDEC_COMMAND", PROGRAM))
