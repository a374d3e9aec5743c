"""A search as a rosbag2 folder with one MCAP file, written by the `rosbags` library."""

from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
from rosbags import interfaces
from rosbags.interfaces import Connection, Nodetype, Qos, QosTime
from rosbags.rosbag2 import CompressionFormat, CompressionMode, StoragePlugin, Writer
from rosbags.typesys import Stores, get_typestore

from fence_jump.config.files import replacing
from fence_jump.record.topics import Topic, publications
from fence_jump.sim.trace import Trace
from fence_jump.wire.messages import GIGA, PACKAGES, Messages

_TYPES = get_typestore(Stores.ROS2_JAZZY)


def save_bag(trace: Trace, folder: Path) -> None:
    """`folder` must not exist yet."""
    with replacing(folder) as draft:
        # Version 9 changed how the QoS is stored, which readers before Jazzy do not know.
        writer = Writer(draft, version=8, storage_plugin=StoragePlugin.MCAP)
        writer.set_compression(CompressionMode.STORAGE, CompressionFormat.ZSTD)
        with writer:
            _write(trace, writer)


def _write(trace: Trace, writer: Writer) -> None:
    @cache
    def connection(topic: Topic) -> Connection:
        qos = [_qos(topic.latched)]
        return writer.add_connection(
            topic.name, topic.type, typestore=_TYPES, offered_qos_profiles=qos
        )

    latest: dict[Topic, tuple[Any, Any]] = {}
    for time, topic, message in publications(trace, _messages()):
        if topic not in latest or latest[topic][0] is not message:
            latest[topic] = message, _TYPES.serialize_cdr(message, topic.type)
        writer.write(connection(topic), round(time * GIGA), latest[topic][1])


def _qos(latched: bool) -> Qos:
    durability, unlimited = interfaces.QosDurability, QosTime(0, 0)
    return Qos(
        history=interfaces.QosHistory.KEEP_LAST,
        depth=1 if latched else 10,
        reliability=interfaces.QosReliability.RELIABLE,
        durability=durability.TRANSIENT_LOCAL if latched else durability.VOLATILE,
        deadline=unlimited,
        lifespan=unlimited,
        liveliness=interfaces.QosLiveliness.AUTOMATIC,
        liveliness_lease_duration=unlimited,
        avoid_ros_namespace_conventions=False,
    )


def _messages() -> Messages:
    packages = (*PACKAGES, "tf2_msgs")
    names = (name for name in _TYPES.types if name.partition("/")[0] in packages)
    return Messages(SimpleNamespace(**{name.split("/")[-1]: _class(name) for name in names}))


@cache
def _class(message_type: str) -> Callable[..., Any]:
    """The library's messages have no defaults, so this fills in the fields that are not given."""
    defaults: dict[str, Any] = {}
    detail: Any
    for name, (node, detail) in _TYPES.fielddefs[message_type][1]:
        if node == Nodetype.BASE:
            defaults[name] = "" if detail[0] == "string" else 0
        elif node == Nodetype.NAME:
            defaults[name] = _class(detail)()
        else:
            (element_node, element), length = detail
            numeric = element_node == Nodetype.BASE and element[0] != "string"
            defaults[name] = np.zeros(length, element[0]) if numeric else []
    return partial(_TYPES.types[message_type], **defaults)
