"""Where the commands sent so far will take a robot that is told of them late."""

from bisect import bisect
from cmath import rect

from fence_jump.motion.pose import STILL, Pose, Velocity
from fence_jump.motion.robot import Robot

_STEP = 0.02  # s
_MEMORY = 4.0  # s


class Forecast:
    """Drives a model of the robot by each `command` at once, and remembers its track.

    What the model has done since a moment is what the robot has yet to be seen doing.
    """

    def __init__(self, robot: Robot) -> None:
        self.command = STILL
        self._robot = robot
        self._begin(0.0)

    @property
    def velocity(self) -> Velocity:
        return Velocity(*self._track[-1][3:])

    def advance(self, now: float) -> None:
        """Drive on by the last command until `now`."""
        times = self.times
        elapsed = now - times[-1]
        if not 0 <= elapsed <= _MEMORY:
            self._begin(now)
        elif elapsed > 1.5 * _STEP:
            steps = round(elapsed / _STEP)
            for left in reversed(range(steps)):
                self._step(now - left * elapsed / steps, self.command)
        elif elapsed:
            self._step(now, self.command)

    def roll(self, pose: Pose, since: float) -> Pose:
        """`pose`, moved on as the model has since that time."""
        if since >= self.times[-1]:
            return pose
        index = bisect(self.times, since)
        back = self.times[index] - since
        then, _, heading, linear, angular = self._track[index]
        place, _, last_heading, _, _ = self._track[-1]
        x, y, yaw = pose
        turned = yaw - heading + angular * back
        moved = (place - then) * rect(1.0, turned) + rect(linear * back, yaw)
        return tuple.__new__(Pose, (x + moved.real, y + moved.imag, last_heading + turned))

    def covered(self, time: float) -> tuple[float, float]:
        """The model's distance and heading at that time."""
        index = bisect(self.times, time, hi=len(self.times) - 1)
        back = self.times[index] - time
        _, distance, heading, linear, angular = self._track[index]
        return distance - linear * back, heading - angular * back

    def forget(self) -> None:
        """Drop what is too old to matter. Call it now and then."""
        old = bisect(self.times, self.times[-1] - _MEMORY)
        del self.times[:old], self.commands[:old], self._track[:old]

    def replay(self, robot: Robot) -> None:
        """Drive the remembered commands again, with other limits."""
        self._robot = robot
        steps = list(zip(self.times, self.commands, strict=True))[1:]
        del self.times[1:], self.commands[1:], self._track[1:]
        for step in steps:
            self._step(*step)

    def _begin(self, now: float) -> None:
        #: When each step ended, and the command that held during it.
        self.times, self.commands = [now], [STILL]
        self._track = [(0j, 0.0, 0.0, 0.0, 0.0)]

    def _step(self, until: float, command: Velocity) -> None:
        dt = until - self.times[-1]
        place, distance, heading, was_linear, was_angular = self._track[-1]
        linear, angular = command
        most = self._robot.max_acceleration * dt
        if not -most <= linear - was_linear <= most:
            linear = was_linear + (most if linear > was_linear else -most)
        most = self._robot.max_angular_acceleration * dt
        if not -most <= angular - was_angular <= most:
            angular = was_angular + (most if angular > was_angular else -most)
        ahead, turn = linear * dt, angular * dt
        place += rect(ahead, heading + turn / 2)
        self.times.append(until)
        self.commands.append(command)
        self._track.append((place, distance + ahead, heading + turn, linear, angular))
