"""The errors that users are meant to read."""

import importlib
from types import ModuleType


class InputError(ValueError):
    """Something the user gave, or lacks, is the cause. The message is one line that names it."""


def require(module: str, purpose: str, package: str | None = None) -> ModuleType:
    """Import an optional dependency, or say how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        name = package or module.partition(".")[0]
        raise InputError(f"{purpose} needs {name} ({error}): pip install {name}") from error
