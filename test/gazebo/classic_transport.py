"""As much of Gazebo Classic's transport as the tests need: protobuf messages over TCP.

A message is a dict from field numbers to values. The numbers are those of gazebo/msgs/*.proto.
"""

import socket
import struct
from collections import defaultdict

HOST, MASTER_PORT = "127.0.0.1", 11345
TIMEOUT = 60  # s: it only keeps a broken test from hanging

_VARINT, _DOUBLE, _BYTES = 0, 1, 2


def encode(message):
    data = b""
    for number, value in message.items():
        if isinstance(value, int):
            data += _varint(number << 3 | _VARINT) + _varint(value)
        elif isinstance(value, float):
            data += _varint(number << 3 | _DOUBLE) + struct.pack("<d", value)
        else:
            body = encode(value) if isinstance(value, dict) else value.encode()
            data += _varint(number << 3 | _BYTES) + _varint(len(body)) + body
    return data


def decode(data):
    """Any field may repeat, so each comes as a list. Text and inner messages stay bytes."""
    message, at = defaultdict(list), 0
    while at < len(data):
        key, at = _read_varint(data, at)
        if key & 7 == _DOUBLE:
            value, at = struct.unpack_from("<d", data, at)[0], at + 8
        else:
            value, at = _read_varint(data, at)
            if key & 7 == _BYTES:
                value, at = data[at : at + value], at + value
        message[key >> 3].append(value)
    return message


class Connection:
    """Each message is preceded by its length, in eight hexadecimal digits."""

    def __init__(self, stream):
        stream.settimeout(TIMEOUT)
        stream.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._stream, self._reader = stream, stream.makefile("rb")

    def send(self, *messages):
        self._stream.sendall(b"".join(b"%08x%b" % (len(b), b) for b in map(encode, messages)))

    def send_packet(self, kind, message):
        self.send({1: {1: 0, 2: 0}, 2: kind, 3: message})

    def receive(self):
        # Gazebo holds a short message back until the last is acknowledged, which takes 40 ms.
        self._stream.setsockopt(socket.IPPROTO_TCP, socket.TCP_QUICKACK, 1)
        length = self._reader.read(8)
        assert length, "Gazebo hung up"
        return decode(self._reader.read(int(length, 16)))

    def close(self):
        self._reader.close()
        self._stream.close()


class Master(Connection):
    """It only makes the introductions. Each topic then has a connection of its own."""

    def __init__(self):
        super().__init__(socket.create_connection((HOST, MASTER_PORT)))

    def advertise(self, topic, kind):
        """Returns once Gazebo has subscribed."""
        with socket.create_server((HOST, 0)) as server:
            server.settimeout(TIMEOUT)
            port = server.getsockname()[1]
            self.send_packet("advertise", {1: topic, 2: f"gazebo.msgs.{kind}", 3: HOST, 4: port})
            connection = Connection(server.accept()[0])
        connection.receive()
        return connection

    def subscribe(self, topic, kind):
        """A request that comes before Gazebo has advertised the topic can go unanswered."""
        while topic.encode() not in self.receive()[3][0]:
            pass
        request = {1: topic, 2: HOST, 3: 0, 4: f"gazebo.msgs.{kind}"}
        self.send_packet("subscribe", request)
        while (packet := self.receive())[2][0] != b"publisher_subscribe":
            pass
        connection = Connection(socket.create_connection((HOST, decode(packet[3][0])[4][0])))
        connection.send_packet("sub", request)
        return connection


def _varint(number):
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + _varint(number >> 7)


def _read_varint(data, at):
    if data[at] < 128:
        return data[at], at + 1
    rest, end = _read_varint(data, at + 1)
    return rest << 7 | data[at] & 127, end
