"""The executor's side of the protocol: legs come in, and a status goes out."""

from collections.abc import Callable

from diagnostic_msgs.msg import DiagnosticStatus
from nav_msgs.msg import Path
from rclpy.serialization import deserialize_message

from fence_jump import wire
from fence_jump.motion.executor import Order, Report
from fence_jump.ros import messages
from fence_jump.ros.node import SearchNode


class LegChannel:
    """Calls `hear` with each leg and each repeat of it, or `refuse` with its id and a reason."""

    def __init__(
        self, node: SearchNode, hear: Callable[[Order], None], refuse: Callable[[int, str], None]
    ) -> None:
        #: The frame of the latest leg.
        self.frame = ""
        self._node, self._hear, self._refuse = node, hear, refuse
        self._bytes, self._order, self._flaw = b"", Order(0, ()), ""
        self._reported: Report | None = None
        self._status = node.create_publisher(DiagnosticStatus, "executor_status", messages.RELIABLE)
        # Most messages are repeats, and comparing bytes is far cheaper than building a Path.
        node.create_subscription(Path, "leg", self._on_leg, messages.RELIABLE, raw=True)

    def report(self, report: Report) -> None:
        self._reported = report
        self._status.publish(messages.to_status(wire.describe_executor(report)))
        if report.state == "failed":
            self._node.say(f"stopped: {report.reason}", warn=True)

    def report_change(self, report: Report) -> None:
        """Publish a new state or a new leg at once, and leave mere progress to the next tick."""
        last = self._reported
        if not last or (report.state, report.order) != (last.state, last.order):
            self.report(report)

    def _on_leg(self, data: bytes) -> None:
        if data != self._bytes:
            message = deserialize_message(data, Path)
            self._bytes, self.frame, self._flaw = data, message.header.frame_id, ""
            try:
                self._order = messages.from_path(message)
            except ValueError as error:
                self._order = Order(messages.nanoseconds(message.header.stamp), ())
                self._flaw = str(error)
        if self._flaw:
            self._refuse(self._order.id, self._flaw)
        else:
            self._hear(self._order)
