"""The launch files of a package that pip has installed beside ROS."""

import os
import subprocess
import sys

import pytest


@pytest.mark.parametrize("known_to_ros", [True, False])
def test_they_find_the_nodes_and_the_data(known_to_ros, source_copy, rig, tmp_path):
    pytest.importorskip("ros2launch", reason="ros2 launch comes only with ROS 2 itself")
    pytest.importorskip("wheel")
    prefix = tmp_path / "prefix"
    alone = ["--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed"]
    pip = [sys.executable, "-m", "pip", "--quiet", "install", *alone]
    subprocess.run([*pip, "--prefix", prefix, source_copy], check=True)
    (site,) = prefix.glob("**/*-packages")
    (file,) = prefix.glob("**/headless.launch.py")

    def before(variable, folder):
        return {variable: os.pathsep.join([str(folder), os.environ[variable]])}

    environment = os.environ | before("PYTHONPATH", site)
    command = ["ros2", "launch", file]
    if known_to_ros:
        environment |= before("AMENT_PREFIX_PATH", file.parents[3])
        command = ["ros2", "launch", "fence_jump", file.name]
    command += [f"namespace:={rig.namespace}", "real_time_factor:=20", "seed:=3"]
    ran = subprocess.run(
        command, cwd=tmp_path, env=environment, stdin=subprocess.DEVNULL, capture_output=True
    )
    assert ran.returncode == 0 and b"found after" in ran.stdout, ran.stdout + ran.stderr
