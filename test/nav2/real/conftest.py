"""Searches with the real Nav2. They take real time, so they are collected only with --nav2."""

import pytest

PACKAGES = (
    "launch_pytest",
    "nav2_bringup",
    "nav2_collision_monitor",
    "nav2_controller",
    "nav2_lifecycle_manager",
    "nav2_regulated_pure_pursuit_controller",
    "nav2_velocity_smoother",
)


def pytest_addoption(parser):
    parser.addoption("--nav2", action="store_true", help="search with Nav2's real servers")


def pytest_ignore_collect(config):
    return None if config.getoption("--nav2", default=False) else True


def pytest_runtest_setup(item):
    """Before any fixture, since those start the programs."""
    needed = [*PACKAGES, *(mark.args[0] for mark in item.iter_markers("needs"))]
    if missing := [each for each in needed if each not in installed()]:
        pytest.skip(f"not installed, or ROS 2 is not sourced: {', '.join(missing)}")


def pytest_configure(config):
    config.addinivalue_line("markers", "needs(package): skip without one more ROS package")


def installed():
    try:
        from ament_index_python.packages import get_packages_with_prefixes

        return get_packages_with_prefixes()
    except (ImportError, OSError):  # OSError: no ROS is sourced.
        return {}
