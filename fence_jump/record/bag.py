"""A search as a rosbag2 folder with one MCAP file, written by the `rosbags` library."""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from rosbags import interfaces
from rosbags.interfaces import Connection, Nodetype, Qos, QosTime
from rosbags.rosbag2 import CompressionFormat, CompressionMode, StoragePlugin, Writer
from rosbags.typesys import Stores, get_typestore

from fence_jump.config.files import replacing
from fence_jump.record.messages import Fields, nanoseconds
from fence_jump.record.topics import Topic, publications
from fence_jump.sim.trace import Trace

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

    latest: dict[Topic, tuple[Fields, Any]] = {}
    for time, topic, fields in publications(trace):
        if topic not in latest or latest[topic][0] is not fields:
            message = _builder(topic.type)(fields)
            latest[topic] = fields, _TYPES.serialize_cdr(message, topic.type)
        writer.write(connection(topic), nanoseconds(time), latest[topic][1])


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


@cache
def _builder(message_type: str) -> Callable[[Fields], Any]:
    """The library's messages have no defaults, so this fills in the fields that are not given."""
    defaults: Fields = {}
    nested: dict[str, Callable[[Any], Any]] = {}
    detail: Any
    for name, (node, detail) in _TYPES.fielddefs[message_type][1]:
        if node == Nodetype.BASE:
            defaults[name] = "" if detail[0] == "string" else 0
        elif node == Nodetype.NAME:
            nested[name] = _builder(detail)
            defaults[name] = nested[name]({})
        else:
            (element_node, element), length = detail
            if element_node == Nodetype.NAME:
                nested[name], defaults[name] = _each(_builder(element)), []
            else:
                defaults[name] = np.zeros(length, element[0])

    def build(fields: Fields) -> Any:
        given = {key: nested[key](part) if key in nested else part for key, part in fields.items()}
        return _TYPES.types[message_type](**defaults | given)

    return build


def _each(build: Callable[[Fields], Any]) -> Callable[[list[Fields]], list[Any]]:
    return lambda parts: [build(part) for part in parts]
