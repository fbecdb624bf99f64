"""Runs the example notebook in a real kernel, and checks what its text claims."""

import json
import sys

import pytest

*_, nbformat, nbclient = map(
    pytest.importorskip, ["stim", "sinter", "pymatching", "pandas", "matplotlib", "ipykernel", "nbformat", "nbclient"])

CLAIMS = """
ours, matching, _ = comparison.errors
assert ours < matching == with_mine.errors[0] < with_mine.errors[1]
assert 0.005 < thresholds.threshold[1] < thresholds.threshold[0] < 0.012
assert (gains.learned < gains.believed).all()
"""

# The kernel interrupts itself once it has shown some progress.
INTERRUPTED = """
import os, signal
from IPython.display import DisplayHandle
update = DisplayHandle.update
def interrupt(handle, bundle, **options):
    update(handle, bundle, **options)
    if "<progress value" in bundle["text/html"] and "errors" in bundle["text/html"]:
        DisplayHandle.update = update
        os.killpg(0, signal.SIGINT)
DisplayHandle.update = interrupt
try:
    demdec.sweep(tasks, "demdec", max_shots=10**9, out="long.csv")
except KeyboardInterrupt:
    assert sum(row.shots for row in sinter.read_stats_from_csv_files("long.csv")) > 0
"""


def test_the_notebook_runs_and_a_sweep_in_it_can_be_interrupted(repository, environment, tmp_path, monkeypatch):
    kernel = tmp_path / "kernels" / "tested" / "kernel.json"
    kernel.parent.mkdir(parents=True)
    kernel.write_text(json.dumps({
        "argv": [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"], "language": "python",
        "display_name": "tested", "env": {"PYTHONPATH": environment["PYTHONPATH"]}}))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    monkeypatch.chdir(tmp_path)

    notebook = nbformat.read(repository / "examples" / "tour.ipynb", as_version=4)
    notebook.cells += map(nbformat.v4.new_code_cell, [CLAIMS, INTERRUPTED])
    nbclient.NotebookClient(notebook, kernel_name="tested", timeout=600).execute()

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in outputs)
    assert [output.text for output in outputs if output.output_type == "stream"] == []
