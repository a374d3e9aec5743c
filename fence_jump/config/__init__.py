"""Reads settings from a ROS parameter file, or from the JSON result of an earlier run."""

import codecs
import difflib
import json
import os
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import Any

from fence_jump.errors import InputError
from fence_jump.settings import NODES, SETTINGS, parse, unknown_setting

#: Of JSON results. A change that older readers would misread raises it, and adds a migration here.
FORMAT_VERSION = 1

_LARGEST_FILE = 1_000_000
_LARGEST_RESULT = 20_000_000  # A plan may list 100,000 jumps and their costs.
_PARAMETERS = "ros__parameters"
_ROS_KEYS = ("use_sim_time", "qos_overrides", "start_type_description_service")
_EVERY_NODE = ("**", "*")


def load(
    path: str | os.PathLike[str], namespace: str | None = None, also: Collection[str] = ()
) -> dict[str, Any]:
    """The settings that a file gives, and any of a JSON result's other fields named in `also`.

    With a `namespace`, the sections of other namespaces are left out.
    """
    try:
        with Path(path).expanduser().open("rb") as file:
            data = file.read(_LARGEST_RESULT)
        text = _decode(data)
        if result := _result(text):
            return _parsed(result["settings"]) | {key: result[key] for key in result.keys() & also}
        if len(data) > _LARGEST_FILE:
            raise InputError("it is over 1 MB, which is too large for a parameter file")
        from fence_jump.config.yaml_text import (
            read_yaml,  # Spare the other commands PyYAML's import.
        )

        return _merged(read_yaml(text), namespace)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from error
    except InputError as error:
        raise InputError(f"{path}: {error}") from error


def override(stored: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """Flags win over a file. A flag that chooses the jumps replaces the file's way of choosing."""
    merged = {**stored, **given}
    if "alphas" in given and "strategy" not in given:
        merged.pop("strategy", None)
    if "strategy" in given and "alphas" not in given:
        custom = parse("strategy", given["strategy"]) == "custom"
        merged["alphas"] = stored.get("alphas", ()) if custom else ()
    return merged


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif 0 in data[:2]:
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    else:
        encoding = "utf-8-sig"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        # A code page. Outside comments only the degree sign is not ASCII, and Windows' code pages
        # agree on it; anything else that is guessed wrong is refused as a bad value.
        text = data.decode("cp1252", errors="replace")
    return text.replace("\N{NO-BREAK SPACE}", " ").rstrip("\x1a\0")


def _result(text: str) -> dict[str, Any] | None:
    if not text.lstrip().startswith("{") or '"format_version"' not in text:
        return None
    try:
        result = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"it is not valid JSON: {error}") from None
    if str(version := result.get("format_version")) != str(FORMAT_VERSION):
        raise InputError(
            f"its format_version is {version!r}, but this release reads "
            f"{FORMAT_VERSION}: upgrade fence_jump"
        )
    if not isinstance(result.get("settings"), dict):
        raise InputError("it has a format_version but no settings")
    return result


def _merged(document: Any, namespace: str | None) -> dict[str, Any]:
    """One set of settings for the three nodes. A node's own section overrides /**."""
    shared: dict[str, Any] = {}
    own: dict[str, Any] = {}
    found = False
    for (*spaces, node), parameters in _sections(document, ()):
        if node not in (*NODES, *_EVERY_NODE):
            if close := difflib.get_close_matches(node, NODES, n=1, cutoff=0.9):
                raise InputError(f"there is no node called {node!r} (did you mean {close[0]}?)")
            continue
        fixed = "/".join(space for space in spaces if space not in _EVERY_NODE)
        if fixed and namespace is not None and fixed != namespace.strip("/").lower():
            continue
        found = True
        settings = shared if node in _EVERY_NODE else own
        for name, value in _parsed(parameters).items():
            if settings.setdefault(name, value) != value:
                raise InputError(f"{name} is both {settings[name]!r} and {value!r}: keep one")
    if not found:
        raise InputError(f"it has no {_PARAMETERS} under /** or under {', '.join(NODES)}")
    return shared | own


def _sections(tree: Any, names: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], Any]]:
    """Each ros__parameters mapping, with the parts of its node's full name."""
    if not isinstance(tree, dict):
        if names and (len(names) == 1 or set(names) & {*NODES, *_EVERY_NODE}):
            raise InputError(f"{'.'.join(names)} must stand under a node's name and {_PARAMETERS}")
        return
    for key, branch in tree.items():
        name = _normal(key)
        if name == _PARAMETERS and names:
            yield names, branch or {}
        else:
            yield from _sections(branch, (*names, *filter(None, name.split("/"))))


def _parsed(parameters: Any) -> dict[str, Any]:
    if not isinstance(parameters, dict):
        raise InputError(f"{_PARAMETERS} must hold lines such as 'beta: 3pi/2'")
    settings = {}
    for key, value in parameters.items():
        name = _normal(key)
        if name in settings:
            raise InputError(f"{name} is given twice")
        if name in SETTINGS:
            settings[name] = parse(name, value)
        elif name.partition(".")[0] not in _ROS_KEYS:
            raise unknown_setting(name, [*SETTINGS, *_ROS_KEYS])
    return settings


def _normal(key: Any) -> str:
    return str(key).strip().lower().replace("-", "_")
