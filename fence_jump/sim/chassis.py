"""A robot's body in primitive shapes, for any physics engine to build.

The proportions are a TurtleBot3 Burger's, from its maker's Gazebo model, and they scale with the
wheel separation. Positions are from the floor below the middle of the axle: x forward, z up.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from fence_jump.motion.robot import Robot

Vector = tuple[float, float, float]

GRAVITY = 9.81
#: Coefficients of friction on the floor. A sliding ball stands for a caster that rolls freely.
TYRE_FRICTION, CASTER_FRICTION = 1.0, 0.02

_MASS_PER_AREA = 39.0  # kg for each m² of the wheel separation squared: a Burger weighs 1 kg
_WHEEL_SHARE, _CASTER_SHARE = 0.03, 0.005  # of the whole mass
_SAFETY = 1.5


class Box(NamedTuple):
    centre: Vector
    size: Vector
    mass: float

    @property
    def inertia(self) -> Vector:
        """About its own x, y and z axes."""
        x, y, z = (self.mass * side**2 / 12 for side in self.size)
        return y + z, x + z, x + y


class Ball(NamedTuple):
    centre: Vector
    radius: float
    mass: float

    @property
    def inertia(self) -> Vector:
        moment = 0.4 * self.mass * self.radius**2
        return moment, moment, moment


@dataclass(frozen=True)
class Chassis:
    """A box on two wheels that turn about y, with a caster fixed under its tail.

    The wheels are balls, which touch the floor at one point. A cylinder touches it along a line,
    and scrubs in every turn.
    """

    hull: Box
    left_wheel: Ball
    right_wheel: Ball
    caster: Ball

    @classmethod
    def of(cls, robot: Robot) -> Chassis:
        track, radius = robot.wheel_separation, robot.wheel_radius
        mass = _MASS_PER_AREA * track**2
        clearance, height = radius / 3, 0.875 * track
        above = clearance + height / 2
        # The weight lies far enough behind the axle that the hardest braking cannot tip it over.
        braking = min(robot.max_acceleration / GRAVITY, TYRE_FRICTION)
        behind = max(0.2 * track, _SAFETY * braking * above)
        tail = 2.5 * behind
        return cls(
            hull=Box(
                (-behind, 0.0, above),
                (max(0.875 * track, 2 * (tail - behind)), 0.875 * track, height),
                mass * (1 - 2 * _WHEEL_SHARE - _CASTER_SHARE),
            ),
            left_wheel=Ball((0.0, track / 2, radius), radius, mass * _WHEEL_SHARE),
            right_wheel=Ball((0.0, -track / 2, radius), radius, mass * _WHEEL_SHARE),
            caster=Ball((-tail, 0.0, clearance), clearance, mass * _CASTER_SHARE),
        )

    @property
    def mass(self) -> float:
        return self.hull.mass + self.left_wheel.mass + self.right_wheel.mass + self.caster.mass

    @property
    def rotor_inertia(self) -> float:
        """What a geared motor adds to its wheel's inertia about the axle: 1e-3 kg·m² on a Burger.

        Engines also need it: a light wheel under a heavy hull makes their solvers jitter.
        """
        return self.mass * self.left_wheel.radius**2

    @property
    def max_torque(self) -> float:
        """Of each motor, in N·m. It can spin its wheel, so the tyre's grip is the real limit."""
        return _SAFETY * TYRE_FRICTION * self.mass * GRAVITY * self.left_wheel.radius
