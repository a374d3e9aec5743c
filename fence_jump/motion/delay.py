"""Finds out how late and how briskly a robot answers its commands, and allows for it."""

from bisect import bisect
from collections import deque
from dataclasses import replace
from math import cos, inf, sin

from fence_jump.motion.fitting import LONGEST, RUNG, Axis, fit
from fence_jump.motion.forecast import Forecast
from fence_jump.motion.pose import ORIGIN, Odometry, Pose
from fence_jump.motion.robot import Robot
from fence_jump.theory.geometry import wrap

_SPACING = 0.07  # s between samples, at least
_WINDOW = 1.8  # s of samples in a fit
_FEWEST = 6  # samples
_LEVER = 0.1  # m: a turn counts as the way that a point this far from the axle's middle makes
_SURPRISE = 0.015  # s: a speed that is off by this much acceleration calls for a fit ...
_REVIEW = 0.4  # s: ... and for another this much later, when the whole answer is in
_CHANGE = 0.2  # of the top speed: commands that vary less show nothing
_WORST_MISS = 0.025  # s at top speed: a fit that misses by more met something else than a delay
_WIDEST_SPREAD = 0.07  # s
_FINE_SPREAD = 0.02  # s: a fit with this spread counts as much as all before it
_CLOCK_STEP = 0.4  # s by which a message's age must change to be no jitter
_AVERAGED = 50  # messages
_MOVED = 0.002  # m
_HARMLESS = 0.12  # s of delay that do no harm if they are wrong
_PROBE_AFTER, _PROBE_FOR, _PROBES = 0.5, 0.25, 3  # s, s, and how often at most


class Response:
    """`hear` all odometry, `learn` ten times a second, and give `forecast` every command.

    It fits a delay and two accelerations to the last seconds of motion, whenever those went
    otherwise than forecast. It uses only poses, so it needs no twist.
    """

    def __init__(self, robot: Robot) -> None:
        #: The seconds from sending a command to hearing of its effect.
        self.delay = 0.0
        #: The robot, with the accelerations that it has shown.
        self.robot = self._nominal = robot
        self.forecast = Forecast(robot)
        #: Whether to slow down for a moment, to have a change of speed to time.
        self.probing = False
        self._rungs: tuple[int, ...] = 0, 0
        self._known = self._confirmed = False
        self._probes = 0
        self._lateness, self._messages = 0.0, 0
        self._heard, self._pose, self._sampled = 0.0, ORIGIN, ORIGIN
        self._samples: deque[tuple[float, float, float]] = deque()
        self._review_at = self._probe_at = inf
        self._set_off = False

    def hear(self, odometry: Odometry, now: float) -> None:
        """A message counts as heard when it would have been without jitter, if its stamp tells."""
        stamp, self._pose, _ = odometry
        jitter = now - stamp - self._lateness
        if not -_CLOCK_STEP < jitter < _CLOCK_STEP:
            self._messages = 0
            self._samples.clear()
        if self._messages < _AVERAGED:
            self._messages += 1
        self._lateness += jitter / self._messages
        self._heard = stamp + self._lateness

    def pose(self, now: float) -> Pose:
        """Where the robot will be when a command that is sent now reaches it."""
        self.forecast.advance(now)
        since, earliest = self._heard - self.delay, now - 2 * self.delay
        return self.forecast.roll(self._pose, since if since > earliest else earliest)

    def start(self, now: float) -> None:
        """The robot is ours from now on. What it did before says nothing."""
        self.forecast.advance(now)
        self._samples = deque((self._heard - ago, 0.0, 0.0) for ago in (0.2, 0.1, 0.0))
        self._sampled, self._set_off = self._pose, False
        self._review_at = self._probe_at = inf
        self.probing = False

    def learn(self, now: float) -> bool:
        """Returns whether `robot` has changed."""
        self.forecast.forget()
        if not self._sample():
            return False
        self._probe(now)
        if self._is_surprised():
            self._review_at = now + _REVIEW
        elif now >= self._review_at:
            self._review_at = inf
        else:
            return False
        return self._fit()

    def _sample(self) -> bool:
        samples, (x, y, yaw), last = self._samples, self._pose, self._sampled
        time, distance, heading = samples[-1] if samples else (-inf, 0.0, 0.0)
        if self._heard - time < _SPACING:
            return False
        turn = wrap(yaw - last.yaw)
        distance += (x - last.x) * cos(yaw - turn / 2) + (y - last.y) * sin(yaw - turn / 2)
        heading += turn * _LEVER
        self._sampled = self._pose
        if not self._set_off and abs(distance) + abs(heading) > _MOVED:
            self._set_off, self._probe_at = True, self._heard + _PROBE_AFTER
            if self._known:  # A robot that sets off late may have been held.
                samples.clear()
            else:
                self._review_at = self._heard + _REVIEW
        samples.append((self._heard, distance, heading))
        while samples[0][0] < self._heard - _WINDOW:
            samples.popleft()
        return self._set_off and len(samples) >= _FEWEST

    def _probe(self, now: float) -> None:
        """A start that was missed shows no delay, and a late one may be a base that was asleep."""
        if now < self._probe_at:
            return
        if self.probing:
            self.probing, self._probe_at = False, now + LONGEST + _PROBE_AFTER
            self._review_at = now + self.delay + _REVIEW
        elif self._confirmed or self._probes == _PROBES or (self._known and self.delay < _HARMLESS):
            self._probe_at = inf
        else:
            self.probing, self._probe_at = True, now + _PROBE_FOR
            self._probes += 1
            while len(self._samples) > 3:
                self._samples.popleft()

    def _is_surprised(self) -> bool:
        (then, *before), (time, *after) = self._samples[-2], self._samples[-1]
        distance, heading = self.forecast.covered(time - self.delay)
        old_distance, old_heading = self.forecast.covered(then - self.delay)
        slack, robot = _SURPRISE * (time - then), self._nominal
        return (
            abs(after[0] - before[0] - distance + old_distance) > slack * robot.max_acceleration
            or abs((after[1] - before[1]) / _LEVER - heading + old_heading)
            > slack * robot.max_angular_acceleration
        )

    def _fit(self) -> bool:
        robot, forecast = self._nominal, self.forecast
        moments, distances, headings = zip(*self._samples, strict=True)
        first = bisect(forecast.times, moments[0] - LONGEST, hi=len(forecast.times) - 1)
        times, commands = forecast.times[first:], forecast.commands[first:]
        speeds, turns = [c.linear for c in commands], [c.angular * _LEVER for c in commands]
        if max(speeds) - min(speeds) + max(turns) - min(turns) < _CHANGE * robot.max_speed:
            return False
        axes = (
            Axis((times, speeds), (moments, distances), robot.max_acceleration),
            Axis((times, turns), (moments, headings), robot.max_angular_acceleration * _LEVER),
        )
        error, delay, spread, rungs = fit(axes, self._rungs)
        if error > (_WORST_MISS * robot.max_speed) ** 2 or spread > _WIDEST_SPREAD:
            return False
        agrees = self._known and abs(delay - self.delay) < 2 * spread
        weight = 1 / (1 + (spread / _FINE_SPREAD) ** 2) if agrees else 1.0
        self.delay += weight * (min(delay, LONGEST) - self.delay)
        self._known = True
        self._confirmed |= abs(distances[0]) + abs(headings[0]) > _MOVED
        if rungs == self._rungs:
            return False
        self._limit(rungs)
        return True

    def _limit(self, rungs: tuple[int, ...]) -> None:
        self._rungs, robot = rungs, self._nominal
        self.robot = replace(
            robot,
            max_acceleration=robot.max_acceleration * RUNG ** rungs[0],
            max_angular_acceleration=robot.max_angular_acceleration * RUNG ** rungs[1],
        )
        self.forecast.replay(self.robot)
