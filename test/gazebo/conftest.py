"""The searches in Gazebo Classic. They are collected only with --gazebo."""

import os
import subprocess
from pathlib import Path

import pytest


def pytest_addoption(parser):
    parser.addoption("--gazebo", action="store_true", help="install Gazebo Classic, and run in it")


def pytest_ignore_collect(config):
    return None if config.getoption("--gazebo", default=False) else True


@pytest.fixture(scope="session")
def classic_root():
    """A Debian 11 root that holds Gazebo Classic. It is made once, and kept."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    root = cache / "fence_jump" / "gazebo-classic"
    if status := subprocess.call(["sh", Path(__file__).with_name("install_classic.sh"), root]):
        pytest.fail(f"install_classic.sh ended with status {status}", pytrace=False)
    return root
