"""What the build decides for platforms other than the one that the tests run on."""

import platform
import runpy
import sys
import sysconfig
from pathlib import Path

import pytest


@pytest.fixture
def build():
    return runpy.run_path(str(Path(__file__).parents[1] / "build_libraries.py"))


@pytest.mark.parametrize("own, machine, tag", [
    ("macosx_10_9_universal2", "arm64", "macosx_12_0_arm64"),
    ("macosx_10_13_universal2", "x86_64", "macosx_12_0_x86_64"),
    ("macosx_15_0_arm64", "arm64", "macosx_15_0_arm64"),
    ("linux_x86_64", "x86_64", "linux_x86_64"),
])
def test_a_wheel_is_tagged_with_what_it_holds(build, monkeypatch, own, machine, tag):
    monkeypatch.setattr(platform, "machine", lambda: machine)
    assert build["platform_tag"](own) == tag


@pytest.mark.parametrize("system, machine, python, runtime", [
    ("darwin", "x86_64", "macosx-10.9-universal2", "osx-x64"),
    ("darwin", "arm64", "macosx-10.9-universal2", "osx-arm64"),
    ("win32", "ARM64", "win-amd64", "win-x64"),
])
def test_the_runtime_is_that_of_python_and_not_of_the_machine(build, monkeypatch, system, machine, python, runtime):
    monkeypatch.setattr(sys, "platform", system)
    monkeypatch.setattr(platform, "machine", lambda: machine)
    monkeypatch.setattr(sysconfig, "get_platform", lambda: python)
    assert build["runtime_options"]() == ["--runtime", runtime]
