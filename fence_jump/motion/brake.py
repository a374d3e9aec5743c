"""How long to send zeros. A base may keep its last command, and any zero can be lost."""

from fence_jump.motion.odometer import stands
from fence_jump.motion.pose import Odometry

#: Zeros go out for at least this many seconds.
ZEROS_FOR = 0.3
#: A robot that is heard to move on for this many seconds obeys someone else, such as a joystick.
GIVE_WAY_AFTER = 3.0


class Brake:
    """It is `on` until odometry shows that the robot stands. Silence shows nothing."""

    def __init__(self, sensor_timeout: float) -> None:
        self.on = False
        self._sensor_timeout = sensor_timeout
        self._since = self._heard = 0.0

    def apply(self, now: float) -> None:
        self.on, self._since, self._heard = True, now, now

    def release(self) -> None:
        self.on = False

    def hear_odometry(self, odometry: Odometry, now: float) -> None:
        if not 0 <= now - self._heard <= self._sensor_timeout:
            self._since = now  # The zeros so far may all have fallen into the gap.
        self._heard = now
        if now - self._since >= (ZEROS_FOR if stands(odometry) else GIVE_WAY_AFTER):
            self.on = False
