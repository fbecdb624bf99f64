"""Runs the samples of the manual and of the package's readme, and checks that the manual is whole."""

import dataclasses
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import demdec

MANUAL = Path(__file__).resolve().parents[2] / "docs" / "python.md"
README = MANUAL.parents[1] / "README.md"
SAMPLES = [
    pytest.param(language, code, id=f"{page.relative_to(README.parent)}-{index}")
    for page in (README, MANUAL, MANUAL.with_name("shots.md"), Path(__file__).parents[1] / "README.md")
    for index, (language, code) in enumerate(re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(), re.M | re.S))
    # The C# tests run the shell commands of the README.
    if language == "python" or (language == "sh" and page != README)
]


@pytest.mark.parametrize("language, code", SAMPLES)
def test_sample(language, code, d5, command, environment, tmp_path):
    if re.search(r"demdec\.(compare|sweep|budget)", code):
        pytest.importorskip("pandas")
    for package in ("sinter", "pymatching", "import stim"):
        if package in code:
            pytest.importorskip(package.split()[-1])
    shutil.copytree(d5.model.parent, tmp_path, dirs_exist_ok=True)
    if language == "sh":
        # The sinter on PATH, if there is one, may belong to another interpreter.
        code = 'sinter() { "$PYTHON" -c "from sinter._command._main import main; main()" "$@"; }\n' + code
        code = 'python3() { "$PYTHON" "$@"; }\ndemdec() { "$DEMDEC" "$@"; }\nset -e\n' + code
    (tmp_path / "sample").write_text(code)
    subprocess.run(
        [{"python": sys.executable, "sh": "sh"}[language], "sample"],
        cwd=tmp_path, env={**environment, "PYTHON": sys.executable, "DEMDEC": str(command)}, check=True, timeout=600)


def test_manual_names_everything_public():
    members = [name for name in [*vars(demdec.Decoder), *vars(demdec.Stream)] if not name.startswith("_")]
    fields = [field.name for field in dataclasses.fields(demdec.Result)]
    words = set(re.findall(r"\w+", MANUAL.read_text()))
    # Two older names, for opposite numberings, are kept out of it.
    assert {*demdec.__all__, *members, *fields} - words == {"mechanisms", "num_mechanisms"}
