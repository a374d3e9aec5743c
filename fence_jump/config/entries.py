"""The names and values in one section of a parameter file, or in a result's settings."""

from typing import Any

from fence_jump.errors import InputError
from fence_jump.settings import SETTINGS, parse, unknown_setting

PARAMETERS = "ros__parameters"
_ROS_KEYS = ("use_sim_time", "qos_overrides", "start_type_description_service")


def parsed(entries: Any) -> dict[str, Any]:
    if not isinstance(entries, dict):
        raise InputError(
            f"{PARAMETERS} must hold lines such as 'beta: 3pi/2', with a space after the colon"
        )
    settings = {}
    for key, value in entries.items():
        name = normal(key)
        if not is_known(name):
            raise unknown_setting(name, [*SETTINGS, *_ROS_KEYS])
        if name in settings:
            raise InputError(f"{name} is given twice")
        if name in SETTINGS:
            settings[name] = _value(name, value)
    return settings


def is_known(key: Any) -> bool:
    return normal(key) in SETTINGS or normal(key).partition(".")[0] in _ROS_KEYS


def normal(key: Any) -> str:
    return str(key).strip().lower().replace("-", "_")


def _value(name: str, value: Any) -> Any:
    try:
        return parse(name, value)
    except InputError:
        allowed = SETTINGS[name].kind.allowed
        if value is None or value == "":
            raise InputError(f"{name} has no value: give it {allowed}, or leave it out") from None
        if isinstance(value, list) and None in value:
            raise InputError(f"{name} has an empty item, but it must be {allowed}") from None
        if isinstance(value, dict) and value:
            raise InputError(
                f"{name} has no value, and {next(iter(value))} is indented under it"
            ) from None
        raise
