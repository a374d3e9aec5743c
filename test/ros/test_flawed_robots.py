"""Whole searches by the real nodes on robots with the flaws that people report.

Times are read off the bench robot's own clock. Cases share their nodes, which are slow to start.
"""

from math import dist, inf, nan

import pytest

pytest.importorskip("rclpy", reason="the node tests need rclpy")

from bench_base import HARSH, Floor
from bench_robot import CONTACTS, BenchRobot
from geometry_msgs.msg import PoseArray, PoseStamped
from rclpy.qos import QoSProfile
from ros_rig import LATCHED
from sensor_msgs.msg import Range
from std_msgs.msg import Bool, Float32

SEARCH = {"radius": 0.6, "beta": 3, "strategy": "halving", "jumps": 2}
#: It takes an approach, a jump, a remedy, a return and a sweep.
HARD = {"fence": 3.9, "treasure": 3.0}
SOUND_TIME = 19.7  # s that a sound Burger takes for it
NEAR = {"treasure": 0.8}


def searching(rig, floor=HARD, parameters=(), **flaws):
    robot = BenchRobot(rig, **flaws)
    robot.floor = Floor(**floor)
    return robot.start_nodes(**SEARCH | dict(parameters))


def reasons(rig):
    return rig.reasons("searching")


@pytest.mark.parametrize(
    ("flaws", "slack"),
    [
        ({"command_delay": 0.3}, 1.12),
        (
            {"command_delay": 0.1, "sensor_delay": 0.1, "velocities": False, "clock_ahead": -900},
            1.12,
        ),
        ({"stamps": False, "quaternion_length": 7, "least_speed": 0.01}, 1.05),
        ({"odom_rate": 10, "sensor_rate": 5, "odom_twice": True, "burst": 0.15}, 1.25),
    ],
    ids=["late commands", "late and no twist", "no stamps", "slow, twice and in bursts"],
)
def test_late_slow_or_sparse_messages_hardly_slow_a_search(rig, flaws, slack):
    plans = rig.record(PoseArray, "jump_plan", LATCHED)
    robot = searching(rig, oldest_command=0.5, **flaws)
    assert robot.finds() < slack * SOUND_TIME
    assert rig.kinds() == ["approach", "jump", "remedy", "return", "sweep"]
    if delay := flaws.get("command_delay", 0) + flaws.get("sensor_delay", 0):
        assert robot.delay == pytest.approx(delay, abs=0.08)
        assert len(plans) >= 2  # The last allows for the delay.


def test_a_harsh_link_and_a_sensor_on_the_front_find_the_treasure(rig):
    treasures = rig.record(PoseStamped, "treasure_pose", LATCHED)
    offset = {"sensor_offset": 0.12}
    robot = searching(rig, parameters=offset, robot="turtlebot4", seed=1, **HARSH, **offset)
    robot.finds()
    assert robot.radio.outages and any("paused" in reason for reason in reasons(rig))
    [treasure] = rig.until(lambda: treasures)
    assert treasure.header.frame_id == robot.frame
    assert dist((treasure.pose.position.x, treasure.pose.position.y), robot.floor.treasure) < 0.08


def test_a_dropped_link_stops_the_robot_and_the_search_goes_back_for_what_it_missed(rig):
    robot = BenchRobot(rig, oldest_command=0.5).start_nodes(**SEARCH, autostart=False)
    # The first base drives on blindly, and over the treasure. The second stops short of it.
    for seconds, timeout, ahead, way in ((2, inf, 240, 0.12), (1, 0.5, 0.6, 0.25)):
        robot.flaws.timeout, robot.flaws.clock_ahead = timeout, ahead
        robot.wait(3)
        robot.begin(treasure=0.9)
        rig.until(lambda way=way: dist(robot.base.sensor, robot.floor.treasure) < way)
        robot.drop_link(seconds)
        robot.wait(seconds)
        assert rig.status["status"] == "searching"
        assert rig.status["reason"].startswith("paused: no usable messages on odom")
        assert robot.stands == (timeout < inf)
        back, robot.ages = robot.now, []
        rig.until(lambda: robot.stands)
        assert robot.now - back < 0.5
        robot.finds()
        assert -0.1 < min(robot.ages) <= max(robot.ages) < 0.2


def test_a_search_outlasts_a_slow_start_lost_commands_a_joystick_and_a_hand(rig):
    robot = searching(rig, {"treasure": 3.0})
    robot.deaf = True
    robot.wait_until_driving()
    robot.wait(8)
    assert "first motion" in rig.status["reason"]
    robot.deaf = False
    rig.until(lambda: rig.status["leg"] == "sweep")
    for part, name, value, seconds in (
        (robot, "deaf", True, 1.2),
        (robot.base, "joystick", (0.1, -0.5), 2),
        (robot.base, "held", True, 3),
    ):
        robot.wait(1.5)
        setattr(part, name, value)
        robot.wait(seconds)
        setattr(part, name, False)
    assert rig.status["reason"].startswith("paused: ")
    robot.finds()


def test_invalid_messages_are_discarded_and_named(rig):
    robot = BenchRobot(rig, quaternion_length=0)
    robot.floor, robot.limits = Floor(**NEAR), (0.01, 0.1)
    robot.start_nodes(**SEARCH)
    rig.until(lambda: "odom holds a quaternion that is all zeros" in rig.status["reason"])
    robot.flaws.quaternion_length = nan
    rig.until(lambda: "NaN or infinity in its quaternion" in rig.status["reason"])
    for clear, named in ((0.0, "min_range"), (nan, "NaN"), (0.5, "max_range")):
        robot.readings = clear, 0.03
        robot.wait(1)
        robot.flaws.quaternion_length = 1
        robot.wait(1)
        assert all(f"{topic} holds" in rig.status["reason"] for topic in CONTACTS)
        assert named in rig.status["reason"]
    assert (rig.status["status"], robot.commands) == ("waiting", [])

    robot.readings = 0.1, 0.03
    robot.wait_until_driving()
    robot.wait(2)
    for glitch in (0.0, nan, -1.0, 0.009):
        for topic in CONTACTS:
            robot.glitches[topic].append(glitch)
        robot.wait(0.4)
    robot.finds()
    assert not any(reasons(rig))


def test_sensors_may_come_late_and_publish_bool_or_range(rig):
    robot = BenchRobot(rig)
    robot.fit_sensors(None)
    robot.start_nodes(**SEARCH, autostart=False)
    wrong = rig.node.create_publisher(Float32, "fence_contact", 1)
    rig.until(lambda: "Float32, which is neither Range nor Bool" in rig.status["reason"])
    rig.node.destroy_publisher(wrong)
    for kind in (Bool, Range):
        robot.fit_sensors(kind)
        robot.begin(fence=5.0, treasure=2.3)
        robot.finds()
        assert rig.kinds()[:2] == ["approach", "jump"]


@pytest.mark.parametrize(("kind", "qos"), [(Bool, QoSProfile(depth=5)), (Range, LATCHED)])
def test_sensors_may_speak_only_on_change(rig, kind, qos):
    robot = BenchRobot(rig)
    robot.fit_sensors(kind, qos)
    robot.on_change = True
    robot.start_nodes(**SEARCH, autostart=False, contact_on_change=True)

    def asks_for_all():
        heard = rig.node.get_subscriptions_info_by_topic(f"{rig.namespace}/treasure_contact")
        asked = [(s.topic_type, s.qos_profile.reliability, s.qos_profile.durability) for s in heard]
        offered = rig.node.get_publishers_info_by_topic(f"{rig.namespace}/treasure_contact")[0]
        return asked == [(offered.topic_type, qos.reliability, qos.durability)]

    rig.until(asks_for_all)
    robot.begin(fence=5.0, treasure=2.3)
    robot.finds()
    assert rig.kinds()[:2] == ["approach", "jump"]


def test_a_reading_that_was_latched_before_the_planner_started_is_heard(rig):
    rig.node.create_publisher(Range, "fence_contact", LATCHED).publish(Range(range=nan))
    rig.start("planner_node", contact_on_change=True)
    rig.until(lambda: "fence_contact holds NaN" in rig.status["reason"])


def test_the_virtual_world_works_on_odometry_without_stamps(rig):
    robot = searching(rig, NEAR, stamps=False)
    robot.fit_sensors(None)
    world = {"simulate_robot": False, "pose_source": "odom", "fence_start": 2, **NEAR}
    rig.start("world_node", use_sim_time=True, **SEARCH, **world)
    robot.finds()


def test_drift_is_named_and_lanes_make_up_for_it(rig):
    robot = BenchRobot(rig, robot="turtlebot4", turn_error=-0.06).start_nodes(
        **SEARCH, autostart=False
    )
    robot.begin(treasure=3.0)
    assert rig.ending()["status"] == "not_found"
    assert "drift" in rig.status["reason"] and "lanes" in rig.status["reason"]
    assert rig.set("planner_node", lanes=5).successful
    robot.begin(treasure=3.0)
    robot.finds()
