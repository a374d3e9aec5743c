"""What the commands print: text for people, or JSON for programs."""

import json
import math
import os
import sys
from collections.abc import Iterable, Sequence
from typing import Any, TextIO

from fence_jump.api import Result
from fence_jump.config import FORMAT_VERSION
from fence_jump.routing import doubles_back, strategy_for
from fence_jump.settings import SETTINGS, Settings, name_fences, plain

_MOST_ROWS = 24
_RESULT = "found", "status", "reason", "distance", "time", "fence_start", "fence_starts", "treasure"


def is_terminal(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def highlight(text: str, good: bool = True) -> str:
    """Bold green or red, on a terminal that has not asked for no colour."""
    if not is_terminal(sys.stdout) or os.environ.get("NO_COLOR"):
        return text
    return f"\033[1;{32 if good else 31}m{text}\033[0m"


def angle(radians: float) -> str:
    return f"{radians:.5g} rad ({math.degrees(radians):.4g}°)"


def print_json(settings: Settings, **fields: Any) -> None:
    """Every result carries all that it takes to repeat it."""
    stored = {name: _stored(value) for name, value in settings.subset(SETTINGS).items()}
    result = {"format_version": FORMAT_VERSION, **fields, "settings": stored}
    print(json.dumps(result, indent=2, allow_nan=False))


def _stored(value: Any) -> Any:
    return plain(value) if value == math.inf or callable(value) else value


def print_heading(settings: Settings) -> None:
    speed = f", fence speed {settings.fence_speed:g}" if settings.fence_speed != 1 else ""
    how = [
        f"{'algorithm' if settings.algorithm else 'strategy'} {strategy_for(settings)}",
        "doubling back" * doubles_back(settings),
        "random start" * settings.random_start,
        f"robot {settings.robot}",
    ]
    gap = angle(settings.fence_gap) if settings.fence_gap else ""
    fences = name_fences(settings.fences, angle(settings.beta), gap)
    circle = f"{fences}, radius {settings.radius:g} m{speed}"
    print(f"{circle}; {', '.join(filter(None, how))}")


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    """The first column is set left and the others right. A long table loses its middle."""
    body = list(rows)
    if len(body) > _MOST_ROWS:
        gap = [f"… {len(body) - 16:,} more", *[""] * (len(header) - 1)]
        body = [*body[:12], gap, *body[-4:]]
    widths = [max(map(len, column)) for column in zip(header, *body, strict=True)]
    print()
    for first, *rest in (header, *body):
        cells = (cell.rjust(width) for cell, width in zip(rest, widths[1:], strict=True))
        print("  " + "   ".join([first.ljust(widths[0]), *cells]).rstrip())
    print()


def print_result(result: Result, as_json: bool) -> int:
    """Print how a search went, and return the exit status that goes with it."""
    if as_json:
        fields = {name: getattr(result, name) for name in _RESULT}
        print_json(result.settings, **fields, legs=[leg._asdict() for leg in result.legs])
    else:
        print_heading(result.settings)
        treasure = "none" if result.treasure is None else f"at {angle(result.treasure)}"
        fences = "fences" if len(result.fence_starts) > 1 else "fence"
        starts = " and ".join(map(angle, result.fence_starts))
        print(f"Hidden: {fences} from {starts}, treasure {treasure}")
        print_table(("leg", "metres"), ((kind, f"{length:.3f}") for kind, length in result.legs))
        cost = f"after {result.distance:.3f} m and {result.time:.2f} s"
        if result.found:
            print(highlight("Found the treasure"), cost)
        else:
            ending = result.status.replace("_", " ").capitalize()
            print(highlight(ending, good=False), f"{cost}: {result.reason}")
    return 0 if result.found else 1
