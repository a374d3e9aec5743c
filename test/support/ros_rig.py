"""Real node processes in a namespace of their own, and a node of the test's to talk to them.

Import this only where rclpy is installed. The `rig` fixture does, and cleans up afterwards.
"""

import json
import subprocess
import sys
import time
import uuid

import rclpy
from diagnostic_msgs.msg import DiagnosticStatus
from rcl_interfaces.srv import GetParameters, SetParametersAtomically
from rclpy.executors import SingleThreadedExecutor
from rclpy.parameter import Parameter
from rclpy.qos import DurabilityPolicy, QoSProfile
from std_srvs.srv import Trigger

LATCHED = QoSProfile(depth=100, durability=DurabilityPolicy.TRANSIENT_LOCAL)
ENDINGS = ("found", "not_found", "stopped", "fault")


def values(status):
    return {pair.key: pair.value for pair in status.values}


class Rig:
    def __init__(self, folder):
        self.namespace = f"/test_{uuid.uuid4().hex[:8]}"
        self.folder = folder
        self.processes, self._clients, self._ours = {}, {}, set()
        self._context = rclpy.Context()
        rclpy.init(args=[], context=self._context)
        self.node = rclpy.create_node("probe", namespace=self.namespace, context=self._context)
        self.executor = SingleThreadedExecutor(context=self._context)
        self.executor.add_node(self.node)
        self.statuses = self.record(DiagnosticStatus, "search_status", LATCHED)

    def start(self, name, *ros_args, **parameters):
        """Start one of our nodes. Parameters are typed as a user would type them."""
        command = [sys.executable, "-m", "fence_jump.ros.main", name, "--ros-args", *ros_args]
        command += ["-r", f"__ns:={self.namespace}", "-r", "/clock:=clock"]
        for key, value in parameters.items():
            command += ["-p", f"{key}:={value if isinstance(value, str) else json.dumps(value)}"]
        with self._log(name).open("w") as log:
            self.processes[name] = subprocess.Popen(command, stdout=log, stderr=log)
        self._ours.add(name)
        return self.processes[name]

    def start_all(self, factor=20, **parameters):
        """The three nodes on the stub's clock. A node ignores the parameters of the others."""
        self.start("world_node", publish_clock=True, real_time_factor=factor, **parameters)
        self.start("executor_node", use_sim_time=True, **parameters)
        self.start("planner_node", use_sim_time=True, **parameters)

    def output(self, name):
        return self._log(name).read_text()

    def record(self, kind, topic, qos=1000):
        """A list that grows with each message on the topic."""
        heard = []
        self.node.create_subscription(kind, topic, heard.append, qos)
        return heard

    def until(self, condition, timeout=60):
        """Spin until the condition holds. The timeout only keeps a broken test from hanging."""
        deadline = time.monotonic() + timeout
        while not (result := condition()):
            assert time.monotonic() < deadline, f"gave up waiting\n{self.story()}"
            self.executor.spin_once(timeout_sec=0.02)
        return result

    def spin(self, seconds):
        end = time.monotonic() + seconds
        self.until(lambda: time.monotonic() > end, seconds + 5)

    def publisher(self, kind, topic):
        return self.node.create_publisher(kind, topic, 10)

    def call(self, service, kind=Trigger, **fields):
        if service not in self._clients:
            self._clients[service] = self.node.create_client(kind, service)
        client = self._clients[service]
        self.until(client.service_is_ready)
        future = client.call_async(kind.Request(**fields))
        self.until(future.done)
        return future.result()

    def set(self, node, **given):
        parameters = [Parameter(name, value=v).to_parameter_msg() for name, v in given.items()]
        service = f"{node}/set_parameters_atomically"
        return self.call(service, SetParametersAtomically, parameters=parameters).result

    def get(self, node, *names):
        heard = self.call(f"{node}/get_parameters", GetParameters, names=names).values
        return [each.string_value or each.double_value or each.integer_value for each in heard]

    def begin(self, request):
        """Make a request, and wait for the search that it begins."""
        self.until(lambda: self.statuses)
        del self.statuses[:-1]
        request()
        self.until(lambda: self.reasons("searching"))

    def reasons(self, status):
        return [values(each)["reason"] for each in self.statuses if each.message == status]

    @property
    def ready(self):
        return self.status["reason"] == "call start_search to begin"

    @property
    def status(self):
        """The latest search_status: its values, and its message as `status`."""
        if not self.statuses:
            return {"status": None, "reason": "", "leg": "", "distance": "0"}
        return {"status": self.statuses[-1].message, **values(self.statuses[-1])}

    def ending(self, timeout=90):
        self.until(lambda: self.status["status"] in ENDINGS, timeout)
        return self.status

    def kinds(self):
        """The legs of the search that has ended."""
        return [value for key, value in self.status.items() if key.endswith("/kind")]

    def close(self):
        # The robot goes first, or the nodes would go on sending it zeros.
        self.executor.shutdown()
        self.node.destroy_node()
        for process in self.processes.values():
            process.terminate()
        for process in self.processes.values():
            try:
                process.wait(10)
            finally:
                process.kill()
        rclpy.shutdown(context=self._context)
        for name in self._ours:
            assert "Traceback" not in self.output(name), self.output(name)

    def _log(self, name):
        return self.folder / f"{self.namespace[1:]}_{name}.log"

    def story(self):
        return "\n".join([str(self.status), *map(self.output, self.processes)])
