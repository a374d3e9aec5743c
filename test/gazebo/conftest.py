"""Which Gazebo is searched in.

A plain run has one short search in Harmonic. --gazebo adds the rest, which take real time, or else
searches in Classic where there is no Harmonic.
"""

import functools
import os
import shutil
import subprocess
from pathlib import Path

import pytest


def pytest_addoption(parser):
    parser.addoption("--gazebo", action="store_true", help="every search in Harmonic, or Classic")


@pytest.fixture
def harmonic():
    if lack := _lack():
        pytest.skip(lack)


@pytest.fixture
def real_time(harmonic, pytestconfig):
    if not _wanted(pytestconfig):
        pytest.skip("these searches take real time: make test-gazebo runs them")


@pytest.fixture(scope="session")
def classic_root(pytestconfig):
    """A Debian 11 root that holds Gazebo Classic. It is made once, and kept."""
    if not _lack():
        pytest.skip("Gazebo Classic only stands in where there is no Harmonic")
    if not _wanted(pytestconfig):
        pytest.skip("make test-gazebo installs Gazebo Classic, and searches in it")
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    root = cache / "fence_jump" / "gazebo-classic"
    if status := subprocess.call(["sh", Path(__file__).with_name("install_classic.sh"), root]):
        pytest.fail(f"install_classic.sh ended with status {status}", pytrace=False)
    return root


def _wanted(config):
    return config.getoption("--gazebo", default=False)


@functools.cache
def _lack():
    """Why Harmonic cannot be run, or ""."""
    try:
        from ament_index_python.packages import get_package_prefix

        get_package_prefix("ros_gz_bridge")
    except (ImportError, OSError, KeyError):  # No ROS, none sourced, or no such package.
        return "ros_gz_bridge is not installed, or ROS 2 is not sourced"
    if not shutil.which("gz"):
        return "Gazebo's gz command is not on the PATH"
    versions = subprocess.run(["gz", "sim", "--versions"], capture_output=True, text=True).stdout
    return "" if versions.startswith("8.") else "gz sim is not version 8, Harmonic"
