"""Puts the fence and the treasure where they cost the chosen robot most."""

from collections.abc import Iterator
from dataclasses import replace

from fence_jump.errors import InputError
from fence_jump.routing import course_for, route_for
from fence_jump.search.course import Course
from fence_jump.search.machine import Route
from fence_jump.search.timing import Timing
from fence_jump.settings import Settings, names_in
from fence_jump.sim.loop import Loop
from fence_jump.sim.noise import Noise
from fence_jump.sim.scene import Scene
from fence_jump.theory.adversary import Placement, adversary
from fence_jump.theory.geometry import Fence, free_arc

_CASES_TRIED = 3
_HAIR = 1e-6  # rad


def at_worst(settings: Settings) -> Settings:
    """The settings, with the adversary's `fence_start` and `treasure`."""
    if fixed := settings.changed(["fence_start", "treasure", "true_beta"]):
        raise InputError(
            f"the adversary places the fence and the treasure, so leave out {fixed[0]}"
        )
    route = route_for(settings)
    if settings.robot == "ideal":
        worst = adversary(route.beta, route.jumps, settings.fence_speed)
    else:
        worst = _slowest(settings, route)
    return replace(settings, fence_start=worst.fence_start, treasure=worst.treasure)


def _slowest(settings: Settings, route: Route) -> Placement:
    """The ideal robot's worst treasure is often one that a sensor with any reach finds at once.

    So a real robot drives the cases that are predicted to be its slowest, with its delays but
    without chance.
    """
    noise = Noise.of(settings)
    delays = {"command_delay": noise.command_delay, "sensor_delay": noise.sensor_delay}
    calm = Settings(**settings.subset(names_in("circle", "strategy", "robot")), **delays)
    course = replace(course_for(calm), delay=Course.rounded(sum(delays.values())))
    first, route = route, route_for(calm, course)
    predicted = Timing(route.beta, course).cases(route)
    cases = sorted(range(len(predicted)), key=predicted.__getitem__)[-_CASES_TRIED:]

    def seconds(placement: Placement) -> float:
        scene = Scene(Fence(placement.fence_start, route.beta), placement.treasure)
        return Loop(calm, first, scene).run().time

    return max((each for case in cases for each in _placements(calm, route, case)), key=seconds)


def _placements(settings: Settings, route: Route, case: int) -> Iterator[Placement]:
    """Where exactly a corner is cut decides what the sensors see, so a few places are tried."""
    beta, radius, reach = route.beta, settings.radius, settings.sensor_radius
    for nudge in (-0.01, 0.005, 0.02):  # m
        behind = (reach + nudge) / radius
        if case == 0:
            behind = min(behind, free_arc(beta) / 2)
            yield Placement(free_arc(beta) - behind - _HAIR, -behind)
        else:
            # The fence ends just after the last landing on it, or starts just before the first.
            jumped = route.landings[case - 1] + (nudge + 0.015) / radius
            start = -min(behind, beta / 2)
            if case <= len(route.jumps):
                start = min(start, jumped - beta)
            yield Placement(start, min(start - _HAIR, -behind))
