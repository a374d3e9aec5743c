"""What goes wrong between a robot and its software: errors, delays and losses."""

from __future__ import annotations

import math
import random
from collections import deque
from typing import Generic, NamedTuple, TypeVar

from fence_jump.settings import Settings

Message = TypeVar("Message")

_BETWEEN_OUTAGES = 10.0, 18.0  # s at least and at most


class Noise(NamedTuple):
    """The fields are the settings of the same names."""

    distance_error: float = 0.0
    turn_error: float = 0.0
    command_delay: float = 0.0
    sensor_delay: float = 0.0
    message_loss: float = 0.0
    fence_error: float = 0.0
    odom_rate: float = math.inf
    sensor_rate: float = math.inf
    delay_jitter: float = 0.0
    outage: float = 0.0

    @classmethod
    def of(cls, settings: Settings) -> Noise:
        return PRESETS[settings.noise]._replace(**settings.subset(settings.changed(cls._fields)))


PRESETS = {
    "none": Noise(),
    "typical": Noise(0.005, 0.005, 0.05, 0.02, 0.02, 0.01),
    "harsh": Noise(0.005, 0.005, 0.15, 0.1, 0.05, 0.01, 20.0, 10.0, 0.05, 2.0),
}


def dice(seed: int, purpose: str) -> random.Random:
    """A stream for each purpose, so that changing one kind of noise leaves the others alone."""
    return random.Random(f"{purpose} {seed}")


class Metronome:
    """Picks `rate` moments a second out of those that it is asked about."""

    def __init__(self, rate: float) -> None:
        self._period, self._due = 1 / rate, -math.inf

    def strikes(self, now: float) -> bool:
        late = now + 1e-6 - self._due
        if -2 * self._period < late < 0:
            return False
        self._due = (self._due if 0 <= late < self._period else now) + self._period
        return True


class Outages:
    """When the link is down, counted from the first time asked. Equal seeds give equal times."""

    def __init__(self, longest: float, seed: int) -> None:
        self._longest, self._rng = longest, dice(seed, "outage")
        self._start = self._end = math.nan

    def cover(self, now: float) -> bool:
        if math.isnan(self._end):  # A search may begin at any time between two outages.
            self._draw(now + 1 - self._rng.uniform(0, _BETWEEN_OUTAGES[0]))
        while now >= self._end:
            self._draw(self._end)
        return now >= self._start

    def _draw(self, after: float) -> None:
        self._start = after + self._rng.uniform(*_BETWEEN_OUTAGES)
        self._end = self._start + self._rng.uniform(0, self._longest)


class Link(Generic[Message]):
    """Carries messages late but in order, and loses some. `jitter` adds up to that much delay."""

    def __init__(
        self,
        delay: float,
        loss: float,
        rng: random.Random,
        jitter: float = 0.0,
        outages: Outages | None = None,
    ) -> None:
        self._delay, self._loss, self._rng = delay, loss, rng
        self._jitter, self._outages = jitter, outages
        self._in_flight: deque[tuple[float, Message]] = deque()

    def send(self, message: Message, now: float) -> None:
        if self._outages and self._outages.cover(now):
            return
        if not self._loss or self._rng.random() >= self._loss:
            if self._jitter:
                now += self._jitter * self._rng.random()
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


class Network:
    """Makes links that all drop out together."""

    def __init__(self, noise: Noise, seed: int) -> None:
        self._noise, self._seed = noise, seed
        self._outages = Outages(noise.outage, seed) if noise.outage else None

    def link(self, purpose: str, delay: float) -> Link[Message]:
        noise, rng = self._noise, dice(self._seed, purpose)
        return Link(delay, noise.message_loss, rng, noise.delay_jitter, self._outages)
