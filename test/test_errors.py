"""The advice for a missing package, from real Pythons of each kind."""

import shlex
import subprocess
import sys
import venv
from pathlib import Path

import pytest

from fence_jump import errors

SYSTEM = "/usr/bin/python3"


def advice(python, package):
    code = f"import runpy; runpy.run_path({errors.__file__!r})['require']('gone', 'x', {package!r})"
    ran = subprocess.run([python, "-I", "-c", code], capture_output=True, text=True)
    return ran.stderr.splitlines()[-1].partition("): ")[2]


def test_the_advice_names_the_python_that_is_running(tmp_path):
    venv.create(tmp_path / "my env", symlinks=True)
    python = str(tmp_path / "my env" / "bin" / "python")
    words = shlex.split(advice(python, "rosbags"))
    assert python in words and words[-1] == "rosbags"
    assert "ensurepip" in words or "uv" in words  # It was made without pip.


@pytest.mark.skipif(sys.prefix == sys.base_prefix, reason="this is no virtual environment")
def test_in_a_virtual_environment_pip_will_do():
    pytest.importorskip("pip")
    words = shlex.split(advice(sys.executable, "matplotlib"))
    assert words == [sys.executable, "-m", "pip", "install", "matplotlib"]


@pytest.mark.skipif(
    not Path("/usr/bin/apt").exists()
    or not [*Path("/usr/lib").glob("python3*/EXTERNALLY-MANAGED")],
    reason="this needs a Python that apt manages, as on Ubuntu 24.04",
)
def test_a_python_that_refuses_pip_gets_apt_or_a_virtual_environment():
    assert advice(SYSTEM, "matplotlib") == "sudo apt install python3-matplotlib"
    rosbags = advice(SYSTEM, "rosbags")
    assert f"{SYSTEM} -m venv --system-site-packages" in rosbags
    assert "-env/bin/python -m pip install rosbags" in rosbags
