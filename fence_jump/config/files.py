"""Writing files so that a failure never destroys what was there."""

import contextlib
import os
import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path

from fence_jump.errors import InputError


def check_writable(path: str | os.PathLike[str]) -> Path:
    """Refuse a file that could not be written, before any time is spent on its content."""
    target = Path(path).expanduser()
    folder = target.resolve().parent
    if target.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if not target.exists() and not folder.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {target.parent}")
    if not os.access(target if target.exists() else folder, os.W_OK):
        raise InputError(f"cannot write {path}: permission denied")
    return target


@contextlib.contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """A draft of the same name, which takes the place of `path` only if all goes well."""
    target = check_writable(path)
    try:
        if target.exists() and not target.is_file():  # A pipe or a device is not to be replaced.
            yield target
            return
        target = target.resolve()
        with tempfile.TemporaryDirectory(prefix=".fence-jump-", dir=target.parent) as folder:
            draft = Path(folder, Path(path).name)
            yield draft
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from error
