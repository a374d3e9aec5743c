"""The three nodes, as they are, search in Gazebo Classic."""

import math

import pytest
from searches import SEARCHES

import fence_jump
from fence_jump.motion.pose import Pose
from fence_jump.motion.robot import ROBOTS
from fence_jump.settings import NODES, Settings


@pytest.mark.parametrize("model", ROBOTS)
@pytest.mark.parametrize("search", SEARCHES)
def test_the_nodes_find_the_treasure_on_the_floor(search, model, classic_root, rig):
    from classic_bridge import Bridge
    from classic_robot import ClassicRobot
    from ros_rig import ENDINGS

    given, legs = SEARCHES[search]
    given = {"robot": model, **given}
    settings, kinematic = Settings(**given), fence_jump.run(**given)
    with ClassicRobot(classic_root, settings) as robot:
        bridge = Bridge(rig, robot)
        for name in NODES:
            rig.start(name, use_sim_time=True, simulate_robot=False, **given)
        rig.until(lambda: all(rig.output(name) for name in ("planner_node", "world_node")))
        bridge.run_until(lambda: rig.status["status"] in ENDINGS, limit=300)
        ended = robot.truth.stamp
        bridge.run_until(lambda: robot.truth.stamp > ended + 1, limit=302)

    time, distance = float(rig.status["time"]), float(rig.status["distance"])
    drift = max(odometry.distance_to(truth) for odometry, truth in bridge.track)
    print(
        f"\n{search}, {model}: {distance:.3f} m, {time:.2f} s, drift {1000 * drift:.1f} mm "
        f"(kinematic: {kinematic.distance:.3f} m, {kinematic.time:.2f} s)"
    )
    assert rig.status["status"] == "found", rig.status["reason"]
    assert rig.kinds() == legs
    assert math.isclose(time, kinematic.time, rel_tol=0.05)
    x, y, *_ = map(float, robot.sdf.findtext(".//visual[@name='treasure']/pose").split())
    assert robot.truth.pose.distance_to(Pose(x, y, 0.0)) < settings.sensor_radius
    assert robot.odometry.velocity == pytest.approx((0, 0), abs=0.005)
