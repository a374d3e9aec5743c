"""What goes wrong between a robot and its software: errors, delays and losses."""

from __future__ import annotations

import random
from collections import deque
from typing import Generic, NamedTuple, TypeVar

from fence_jump.settings import Settings

Message = TypeVar("Message")


class Noise(NamedTuple):
    """The fields are the settings of the same names."""

    distance_error: float = 0.0
    turn_error: float = 0.0
    command_delay: float = 0.0
    sensor_delay: float = 0.0
    message_loss: float = 0.0
    fence_error: float = 0.0

    @classmethod
    def of(cls, settings: Settings) -> Noise:
        return PRESETS[settings.noise]._replace(**settings.subset(settings.changed(cls._fields)))


PRESETS = {"none": Noise(), "typical": Noise(0.005, 0.005, 0.05, 0.02, 0.02, 0.01)}


def dice(seed: int, purpose: str) -> random.Random:
    """A stream for each purpose, so that changing one kind of noise leaves the others alone."""
    return random.Random(f"{purpose} {seed}")


class Link(Generic[Message]):
    """Carries messages late, and loses some."""

    def __init__(self, delay: float, loss: float, rng: random.Random) -> None:
        self._delay, self._loss, self._rng = delay, loss, rng
        self._in_flight: deque[tuple[float, Message]] = deque()

    def send(self, message: Message, now: float) -> None:
        if not self._loss or self._rng.random() >= self._loss:
            self._in_flight.append((now + self._delay, message))

    def clear(self) -> None:
        self._in_flight.clear()

    def receive(self, now: float) -> list[tuple[float, Message]]:
        """The messages that have arrived, each with the time at which it did."""
        arrived, in_flight = [], self._in_flight
        now += 1e-6  # A delay of exactly one step must not become two by rounding.
        while in_flight and in_flight[0][0] <= now:
            arrived.append(in_flight.popleft())
        return arrived
