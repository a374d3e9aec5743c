"""What Nav2's controller, smoother and monitor do, written after their source. It needs no ROS.

It has only the branches that the shipped parameters select, and takes every value from them.
"""

import math
from itertools import accumulate, pairwise
from pathlib import Path

import yaml

from fence_jump.motion.pose import STILL, Velocity

CONFIG = Path(__file__).parents[2] / "config"
#: Jazzy's stock parameters for the smoother.
STOCK = {
    "smoothing_frequency": 20.0,
    "scale_velocities": False,
    "max_velocity": [0.5, 0.0, 2.0],
    "max_accel": [2.5, 0.0, 3.2],
}
#: The least and most seconds that the stock collision monitor holds a command, waiting for tf.
MONITOR_DELAY = 0.06, 0.075


def shipped(name):
    [node] = yaml.safe_load((CONFIG / f"nav2_{name}.yaml").read_text()).values()
    return node["ros__parameters"]


class ControllerError(Exception):
    """The goal is aborted."""


class Controller:
    """RegulatedPurePursuitController, SimpleGoalChecker and SimpleProgressChecker."""

    def __init__(self):
        self.parameters = shipped("controller")
        self._baseline = None

    def reset(self):
        """A goal that preempts another does not do this."""
        self._baseline = None

    def set_plan(self, poses):
        self._pursuit = self.parameters["FenceJump"]
        self._checker = self.parameters["fence_jump_goal_checker"]
        assert self._pursuit["use_rotate_to_heading"] and not self._pursuit["allow_reversing"]
        assert not self._pursuit["use_velocity_scaled_lookahead_dist"]
        self._plan, self._end = list(poses), poses[-1]

    def has_arrived(self, pose):
        """By the last pose alone, however much of the path is left."""
        turn = abs(math.remainder(self._end.yaw - pose.yaw, math.tau))
        near = pose.distance_to(self._end) <= self._checker["xy_goal_tolerance"]
        return near and turn <= self._checker["yaw_goal_tolerance"]

    def command(self, pose, velocity, now):
        self._check_progress(pose, now)
        p = self._pursuit
        self._prune(pose)
        x, y = self._carrot(pose)

        angle = math.atan2(y, x)
        if abs(angle) > p["rotate_to_heading_min_angle"]:
            return Velocity(0.0, self._rotation(angle, velocity.angular))

        curvature = 2 * y / (x * x + y * y) if x * x + y * y > 0.001 else 0.0
        speed = p["desired_linear_vel"]
        if p["use_regulated_linear_velocity_scaling"]:
            speed /= max(1.0, abs(curvature) * p["regulated_linear_scaling_min_radius"])
        speed = max(speed, p["regulated_linear_scaling_min_speed"])
        if all(along < p["approach_velocity_scaling_dist"] for along in self._distances()):
            share = pose.distance_to(self._end) / p["approach_velocity_scaling_dist"]
            speed = min(speed, max(speed * share, p["min_approach_linear_velocity"]))
        speed = min(speed, p["desired_linear_vel"])
        return Velocity(speed, speed * curvature)

    def _distances(self):
        return accumulate((a.distance_to(b) for a, b in pairwise(self._plan)), initial=0.0)

    def _prune(self, pose):
        reach = self._pursuit["max_robot_pose_search_dist"]
        count = sum(along <= reach for along in self._distances())
        nearest = min(range(count), key=lambda index: pose.distance_to(self._plan[index]))
        del self._plan[: max(0, min(nearest, count - 2))]

    def _carrot(self, pose):
        """Where the path leaves the look-ahead circle, in the robot's frame."""
        radius, inside = self._pursuit["lookahead_dist"], None
        for point in self._plan:
            x, y, _ = point.relative_to(pose)
            if math.hypot(x, y) >= radius:
                break
            inside = x, y
        if inside in (None, (x, y)):
            return x, y
        dx, dy = x - inside[0], y - inside[1]
        a, b = dx * dx + dy * dy, inside[0] * dx + inside[1] * dy
        share = (math.sqrt(b * b - a * (math.hypot(*inside) ** 2 - radius**2)) - b) / a
        return inside[0] + share * dx, inside[1] + share * dy

    def _rotation(self, angle, rate):
        acceleration = self._pursuit["max_angular_accel"]
        step = acceleration / self.parameters["controller_frequency"]
        wanted = math.copysign(self._pursuit["rotate_to_heading_angular_vel"], angle)
        wanted = min(max(wanted, rate - step), rate + step)
        stoppable = math.sqrt(2 * acceleration * abs(angle))
        return math.copysign(stoppable, angle) if abs(wanted) > stoppable else wanted

    def _check_progress(self, pose, now):
        p = self.parameters["progress_checker"]
        if not self._baseline or (
            pose.distance_to(self._baseline[0]) > p["required_movement_radius"]
        ):
            self._baseline = pose, now
        elif now - self._baseline[1] > p["movement_time_allowance"]:
            raise ControllerError("no progress")


class Smoother:
    """velocity_smoother in open loop, with limits that are the same in both directions."""

    def __init__(self, **changes):
        self.parameters = shipped("smoother") | changes
        self._output = STILL

    def step(self, command):
        p = self.parameters
        limits = [limit / p["smoothing_frequency"] for limit in p["max_accel"][::2]]
        changes = [
            min(max(wanted, -top), top) - last
            for wanted, top, last in zip(command, p["max_velocity"][::2], self._output, strict=True)
        ]
        excess = [max(1.0, abs(c) / limit) for c, limit in zip(changes, limits, strict=True)]
        if p["scale_velocities"]:
            excess = [max(excess)] * 2
        self._output = Velocity(
            *(last + c / e for last, c, e in zip(self._output, changes, excess, strict=True))
        )
        return self._output
