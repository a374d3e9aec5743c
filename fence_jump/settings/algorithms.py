"""Where an algorithm comes from: a function, another package, or a file.

Text that is stored or sent may only name what is installed. `from_file` is for the flag alone.
"""

import re
import runpy
from pathlib import Path
from typing import Any

from fence_jump.errors import InputError
from fence_jump.search.algorithm import Algorithm, in_a_line
from fence_jump.settings.values import Kind, nearest

ENTRY_POINTS = "fence_jump.algorithms"

_NAME = re.compile(r"[\w.-]*")
_FILE = re.compile(r"(.+\.py):(\w+)", re.IGNORECASE)


def _parse(value: Any) -> Algorithm | str:
    if isinstance(value, Algorithm):
        return value
    if callable(value):
        named = getattr(value, "func", value)  # functools.partial
        return Algorithm(getattr(named, "__name__", type(named).__name__), value)
    text = "" if value is None else value.strip() if isinstance(value, str) else "?"
    if text.lower().endswith(".py"):
        raise ValueError("name the function too, as in FILE.py:NAME")
    # A result that names a file still opens, so that the flag can give the file again.
    if not (_NAME.fullmatch(text) or names_a_file(text)):
        raise ValueError
    return text


ALGORITHM = Kind(_parse, "the name of an installed algorithm, or a generator function", "ALGORITHM")


def names_a_file(text: str) -> bool:
    return bool(_FILE.fullmatch(text.strip()))


def find(algorithm: Algorithm | str) -> Algorithm:
    """A name is looked up among the installed packages."""
    if isinstance(algorithm, Algorithm):
        return algorithm
    if names_a_file(algorithm):
        raise InputError(f"algorithm is {algorithm!r}, but only the flag --algorithm runs a file")
    from importlib.metadata import entry_points  # It takes longer to import than a plan does.

    offered = entry_points(group=ENTRY_POINTS)
    if algorithm not in offered.names:
        hint = nearest(algorithm, offered.names) or f"there are: {', '.join(sorted(offered.names))}"
        raise InputError(
            f"algorithm is {algorithm!r}, but no package offers it in {ENTRY_POINTS}"
            + (f" ({hint})" if offered.names else "")
        )
    try:
        return Algorithm(algorithm, offered[algorithm].load())
    except (Exception, SystemExit) as error:
        raise InputError(f"algorithm {algorithm} does not load: {in_a_line(error)}") from error


def from_file(text: str) -> Algorithm:
    """Run the file of FILE.py:NAME, and take that function from it."""
    file, _, name = text.strip().rpartition(":")
    path = Path(file).expanduser()
    if not path.is_file():
        raise InputError(f"cannot read {file}: no such file")
    try:
        defined = runpy.run_path(str(path))
    except (Exception, SystemExit) as error:
        raise InputError(f"{file} does not load: {in_a_line(error)}") from error
    if not callable(defined.get(name)):
        hint = nearest(name, defined)
        raise InputError(f"{file} has no function {name}" + (f" ({hint})" if hint else ""))
    return Algorithm(f"{file}:{name}", defined[name])
