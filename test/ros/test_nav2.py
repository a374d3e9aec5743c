"""nav2_executor_node with real nav2_msgs, against a server that works as Nav2's source does."""

import importlib.util
import math
import signal

import pytest

from fence_jump.motion.pose import STILL, Pose

NODE = "nav2_executor_node"
HAS_NAV2 = importlib.util.find_spec("nav2_msgs") is not None
LAP = {"beta": 0.3, "fence_start": 3, "treasure": "none", "strategy": "zero"}


class Stack:
    """The planner, the world's stub and our Nav2 executor, and the server unless it is left out."""

    def __init__(self, rig, server=True, autostart=True, **given):
        from conductor import Conductor
        from nav2_server import ControllerServer

        given = {"radius": 0.5, **given}
        self.rig, self.clock = rig, Conductor(rig, **given)
        self.server = ControllerServer(self.clock) if server else None
        rig.start(NODE, use_sim_time=True)
        rig.start("planner_node", use_sim_time=True, autostart=autostart, **given)

    def drive_off(self):
        self.rig.until(lambda: self.clock.odometry and self.clock.odometry.velocity.linear > 0.1)

    def stands(self):
        """Whether Nav2 comes to have no goal, and the robot to stand."""
        self.rig.until(lambda: self.server.idle)
        self.clock.wait(0.5)
        return self.server.idle and self.clock.odometry.velocity == STILL

    def fault(self):
        ending = self.rig.ending()
        assert ending["status"] == "fault"
        return ending["reason"]


@pytest.fixture
def stack(rig):
    if not HAS_NAV2:
        pytest.skip("nav2_msgs comes only with Nav2")
    yield lambda **given: Stack(rig, **given)
    rig.processes[NODE].kill()  # It would wait for the server, which no longer answers.


def test_nav2_crosses_the_fence_and_is_preempted_at_its_edge(rig, stack):
    nav2 = stack(beta=2.5, fence_start=1, treasure=4.2, strategy="zero")
    assert rig.ending()["status"] == "found"
    assert rig.kinds() == ["approach", "sweep", "cross", "sweep"]
    assert nav2.stands()
    assert "preempted" in nav2.server.endings
    assert [e for e in nav2.server.endings if e != "preempted"][-1] == "cancelled"
    assert "aborted" not in nav2.server.endings


def test_nav2_turns_round_for_a_remedy(rig, stack):
    nav2 = stack(alphas="pi/2", fence_start=4, treasure=2.2)
    assert rig.ending()["status"] == "found"
    assert rig.kinds() == ["approach", "jump", "remedy", "return", "sweep"]
    assert min(command.linear for command in nav2.server.commands) == 0


def test_a_full_lap_is_driven_although_it_ends_where_it_began(rig, stack):
    nav2 = stack(beta=0.1, fence_start=-0.05, treasure="none", strategy="zero")
    ending = rig.ending()
    assert ending["status"] == "not_found"
    assert float(ending["distance"]) == pytest.approx(0.5 * (1 + math.tau), rel=0.05)
    speeds = [command.linear for command in nav2.server.commands]
    assert min(speeds[len(speeds) // 3 : -len(speeds) // 5]) > 0.15  # Goals change in motion.
    for goal in nav2.server.goals:
        assert goal.path.header.frame_id == "odom"
        assert {(p.header.stamp.sec, p.header.stamp.nanosec) for p in goal.path.poses} == {(0, 0)}


def test_a_missing_server_is_named_and_waited_for(rig, stack):
    from nav2_server import ControllerServer

    nav2 = stack(server=False, **LAP)
    rig.until(
        lambda: f"no FollowPath server on {rig.namespace}/follow_path" in rig.status["reason"]
    )
    assert rig.status["status"] == "waiting"
    ControllerServer(nav2.clock)
    nav2.drive_off()


def test_each_refusal_is_a_fault_with_its_reason_and_a_new_search_can_follow(rig, stack):
    from nav2_server import HAS_CODES

    nav2 = stack(autostart=False, **LAP)
    server, parameters = nav2.server, nav2.server.controller.parameters

    def reason():
        """Why a new search fails."""
        since = len(rig.statuses)
        rig.call("start_search")
        rig.until(lambda: "searching" in [each.message for each in rig.statuses[since:]])
        reason = nav2.fault()
        assert nav2.stands()
        return reason

    server.active = False
    assert "rejected" in reason()
    server.active = True

    server.controller.obstacle, server.says = Pose(0.3, 0, 0), "nothing"
    assert "see controller_server's log" in reason()
    assert 0.1 < nav2.clock.odometry.pose.x < 0.3
    if HAS_CODES:
        server.says = "code"
        assert reason().endswith("Nav2 aborted the goal: NO_VALID_CONTROL (106)")
        server.says = "message"
        assert reason().endswith("NO_VALID_CONTROL (106): collision ahead")
    server.controller.obstacle = None

    parameters["fence_jump_goal_checker"]["xy_goal_tolerance"] = 0.25
    assert "tighten xy_goal_tolerance" in reason()

    parameters["controller_plugins"].remove("FenceJump")
    assert ("INVALID_CONTROLLER" if HAS_CODES else "aborted") in reason()


def test_a_server_that_falls_silent_is_a_fault(stack):
    nav2 = stack(**LAP | {"radius": 2})
    nav2.drive_off()
    nav2.clock.players.clear()
    assert "is controller_server dead?" in nav2.fault()


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_the_goal_is_cancelled_before_the_node_leaves(rig, stack, number):
    nav2 = stack(**LAP | {"radius": 2})
    nav2.drive_off()
    nav2.clock.forget("executor_status")
    rig.processes[NODE].send_signal(number)
    rig.until(lambda: rig.processes[NODE].poll() is not None)
    assert rig.processes[NODE].returncode == 0
    assert nav2.server.endings == ["cancelled"]
    assert nav2.stands()
    nav2.fault()


def test_the_goal_is_cancelled_within_a_second_of_the_planners_death(rig, stack):
    nav2 = stack(**LAP | {"radius": 2})
    nav2.drive_off()
    nav2.clock.paused = True
    rig.processes["planner_node"].kill()
    rig.processes["planner_node"].wait()
    nav2.clock.forget("search_status")
    died, nav2.clock.paused = nav2.clock.now, False
    rig.until(lambda: "is the planner dead?" in rig.output(NODE) and nav2.server.idle)
    assert nav2.clock.now - died < 1.2  # The clock runs on while the log is being read.
    assert nav2.server.endings[-1] == "cancelled"
    assert nav2.stands()


def test_a_paused_clock_withdraws_the_goal_and_the_search_then_goes_on(rig, stack):
    nav2 = stack(beta=1, fence_start=3, treasure=0.5, strategy="zero")
    nav2.drive_off()
    nav2.clock.paused = True
    # Nav2's control loop runs on the wall's clock.
    rig.until(lambda: nav2.server.cycle(nav2.clock.odometry) or nav2.server.idle)
    assert nav2.server.endings == ["cancelled"]
    nav2.clock.paused = False
    assert rig.ending()["status"] == "found"


@pytest.mark.skipif(HAS_NAV2, reason="nav2_msgs is installed")
def test_without_nav2_msgs_the_node_says_what_to_install(rig):
    assert rig.start(NODE).wait(60) == 2
    [line] = [line for line in rig.output(NODE).splitlines() if "[rcl]" not in line]
    assert "apt install ros-$ROS_DISTRO-nav2-msgs" in line
