"""A simulated robot as its software sees it: commands go in, odometry comes out."""

from math import inf

from fence_jump.motion.pose import ORIGIN, STILL, Odometry, Velocity
from fence_jump.settings import Settings
from fence_jump.sim.body import Body, KinematicBody
from fence_jump.sim.noise import Link, Metronome, Network, Noise, dice


class StubRobot:
    """Like a real TurtleBot3, it keeps its last command for ever."""

    def __init__(self, settings: Settings, now: float = 0.0) -> None:
        noise, seed = Noise.of(settings), settings.seed
        self.body = _body(settings)
        #: The latest odometry, before any delay.
        self.odometry = Odometry(now, ORIGIN, STILL)
        network = Network(noise, seed)
        self.commands: Link[Velocity] = network.link("cmd", noise.command_delay)
        self.reports: Link[Odometry] = network.link("odom", noise.sensor_delay)
        self._rate = Metronome(noise.odom_rate) if noise.odom_rate < inf else None
        self._command = STILL
        rng = dice(seed, "calibration")
        self._distance_scale = 1 + noise.distance_error * rng.uniform(-1, 1)
        self._turn_scale = 1 + noise.turn_error * rng.uniform(-1, 1)

    def advance(self, now: float) -> None:
        """Move on to the time `now`, taking up each command as it arrives, and report."""
        stamp, pose, (linear, angular) = self.odometry
        changes = self.commands.receive(now)
        if changes and changes[0][1] is self._command:  # A repeat need not split the step.
            del changes[0]
        changes.append((now, changes[-1][1] if changes else self._command))
        for until, command in changes:
            if (dt := until - stamp) > 1e-6:
                linear, angular = self.body.drive(self._command, dt)
                linear, angular = linear * self._distance_scale, angular * self._turn_scale
                stamp, pose = until, pose.advanced(linear * dt, angular * dt)
            self._command = command
        self.odometry = Odometry(now, pose, Velocity(linear, angular))
        if not self._rate or self._rate.strikes(now):
            self.reports.send(self.odometry, now)


def _body(settings: Settings) -> Body:
    if settings.physics == "mujoco":
        from fence_jump.sim.mujoco_body import MujocoBody

        return MujocoBody(settings.real_robot())
    return KinematicBody(settings.real_robot())
