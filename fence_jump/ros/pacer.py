"""Runs simulated time faster than the wall's, but never faster than the other nodes can follow."""

import math
from dataclasses import dataclass

from fence_jump.motion.follower import PERIOD

_CATCH_UP = 0.1  # s of the wall's time that may be made up for after a hold-up


@dataclass
class Peer:
    """Someone whom simulated time waits for, up to `patience` on the wall's clock."""

    patience: float
    #: The simulated time from which on an answer is missed.
    due: float = math.inf


class Pacer:
    """A busy machine then slows the simulation down, and does not change what happens in it."""

    def __init__(self, factor: float, peers: list[Peer]) -> None:
        #: Simulated time.
        self.now = 0.0
        self._peers = peers if factor > 1 else []
        self._period = PERIOD / factor
        # A burst of steps is safe only while the peers can hold it back.
        self._catch_up = _CATCH_UP if self._peers else self._period
        self._steps = 0
        self._next_step = self._last_step = -math.inf

    def step(self, wall: float) -> bool:
        """Move simulated time on by one period, if it is time to."""
        if wall < self._next_step:
            return False
        for peer in self._peers:
            if peer.due <= self.now:
                if wall - self._last_step < peer.patience:
                    return False
                peer.due = math.inf  # Gone, until it speaks again.
        self._next_step = max(self._next_step, wall - self._catch_up) + self._period
        self._last_step = wall
        self._steps += 1
        self.now = self._steps * PERIOD
        return True
