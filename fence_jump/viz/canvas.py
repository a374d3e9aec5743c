"""Making and saving figures. Matplotlib is optional, so it is imported only on use."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from fence_jump.config.files import replacing
from fence_jump.errors import InputError, require

FORMATS = ("png", "svg", "pdf")


def check_picture(flag: str, path: str, formats: Sequence[str] = FORMATS) -> None:
    """Refuse a picture that could not be drawn, before any time is spent on its content."""
    suffixes = [f".{name}" for name in formats]
    if Path(path).suffix.lower() not in suffixes:
        raise InputError(f"{flag} is {path!r}, but it must end in {' or '.join(suffixes)}")
    require("matplotlib", flag)


def new_figure(width: float, height: float) -> Any:
    """An empty figure of this size in inches, which needs no display."""
    return require("matplotlib.figure", "drawing").Figure((width, height), constrained_layout=True)


def save(figure: Any, path: str | os.PathLike[str], dpi: float = 150) -> None:
    with replacing(path) as draft:
        figure.savefig(draft, dpi=dpi)
