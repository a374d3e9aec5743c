"""A real FollowPath action server around the model of Nav2's controller.

It treats goals as Nav2's SimpleActionServer and controller_server do. A goal that comes while
another runs is pending until the next cycle, and then aborts the other without a stop.
"""

from geometry_msgs.msg import TwistStamped
from nav2_model import Controller, ControllerError
from nav2_msgs.action import FollowPath
from rclpy.action import ActionServer, CancelResponse, GoalResponse
from std_msgs.msg import Header

from fence_jump.motion.pose import STILL
from fence_jump.ros import messages

HAS_CODES = hasattr(FollowPath.Result(), "error_code")


class ControllerServer:
    def __init__(self, conductor):
        node = conductor.rig.node
        self.controller = Controller()
        #: As a lifecycle node is. An inactive server rejects goals.
        self.active = True
        #: How much an abort says: "nothing" as on Humble, "code" on Jazzy, "message" on Kilted.
        self.says = "message"
        self.goals, self.endings, self.commands = [], [], []
        self._current = self._pending = None
        self._results = {}
        self._cmd_vel = node.create_publisher(TwistStamped, "cmd_vel", 10)
        self._server = ActionServer(
            node,
            FollowPath,
            "follow_path",
            self._finish,
            goal_callback=lambda _: GoalResponse.ACCEPT if self.active else GoalResponse.REJECT,
            handle_accepted_callback=self._accept,
            cancel_callback=lambda _: CancelResponse.ACCEPT,
        )
        conductor.players.append(self.cycle)

    @property
    def idle(self):
        return not (self._current or self._pending)

    def cycle(self, odometry):
        if self.idle:
            return
        if (self._pending or self._current).is_cancel_requested:
            self._end(self._pending, "aborted")
            self._pending = None
            self._stop("aborted")
            return
        try:
            self._take_pending()
            if self.controller.has_arrived(odometry.pose):
                self._stop("succeeded")
                return
            self._send(self.controller.command(odometry.pose, odometry.velocity, odometry.stamp))
            self._current.publish_feedback(FollowPath.Feedback())
        except ControllerError as error:
            self._stop("aborted", error)

    def _accept(self, handle):
        self.goals.append(handle.request)
        self._end(self._pending, "preempted")
        self._pending = handle

    def _take_pending(self):
        if self._pending:
            self._end(self._current, "preempted")
            self._current, self._pending = self._pending, None
            goal = self._current.request
            poses = [messages.from_pose(each.pose) for each in goal.path.poses]
            self.controller.set_plan(poses, goal.controller_id, goal.goal_checker_id)

    def _stop(self, ending, error=None):
        self._send(STILL)
        self._end(self._current, ending, error)
        self._current = None
        self.controller.reset()

    def _send(self, command):
        self.commands.append(command)
        self._cmd_vel.publish(messages.to_twist_stamped(command, Header()))

    def _end(self, handle, ending, error=None):
        if handle is None:
            return
        result = FollowPath.Result()
        if error and HAS_CODES and self.says != "nothing":
            result.error_code = getattr(result, error.args[0])
            result.error_msg = error.args[1] if self.says == "message" else ""
        self.endings.append("cancelled" if handle.is_cancel_requested else ending)
        self._results[bytes(handle.goal_id.uuid)] = self.endings[-1], result
        handle.execute()  # rclpy takes a result only from the callback that this schedules.

    def _finish(self, handle):
        ending, result = self._results.pop(bytes(handle.goal_id.uuid))
        {"succeeded": handle.succeed, "cancelled": handle.canceled}.get(ending, handle.abort)()
        return result
