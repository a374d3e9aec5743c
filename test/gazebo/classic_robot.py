"""Our world in a paused Gazebo Classic server, which moves only when it is told to."""

import contextlib
import ctypes
import fcntl
import math
import os
import socket
import struct
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from xml.etree import ElementTree

from classic_transport import HOST, MASTER_PORT, TIMEOUT, Master, decode

from fence_jump.motion.follower import PERIOD
from fence_jump.motion.pose import ORIGIN, STILL, Odometry, Pose, Velocity
from fence_jump.sdf import build_world
from fence_jump.theory.geometry import wrap

STAGE = Path(__file__).parents[2] / "worlds" / "empty.sdf"
ENVIRONMENT = {
    "PATH": "/usr/sbin:/usr/bin:/sbin:/bin",
    "GAZEBO_MASTER_URI": f"http://{HOST}:{MASTER_PORT}",
    "GAZEBO_IP": HOST,
    "IGN_IP": HOST,
    "GAZEBO_MODEL_DATABASE_URI": "",
}
_DRIVE = ".//plugin[@name='gz::sim::systems::DiffDrive']"
_CLONE_NEWNET, _SIOCSIFFLAGS, _IFF_UP = 0x40000000, 0x8914, 1


class ClassicRobot(contextlib.ExitStack):
    """Classic's DiffDrivePlugin turns the wheels, and does nothing else.

    The rest of what Harmonic's DiffDrive does is done here: the limits on acceleration, and
    odometry from the angles of the wheels.
    """

    def __init__(self, root, settings):
        super().__init__()
        self._root, self._robot = root, settings.real_robot()
        self.sdf = ElementTree.fromstring(build_world(settings, STAGE))
        drive = self.sdf.find(_DRIVE)
        joints = [drive.findtext(side) for side in ("left_joint", "right_joint")]
        self._wheels = [self.sdf.findtext(f".//joint[@name='{name}']/child") for name in joints]
        self._radius = float(drive.findtext("wheel_radius"))
        self._track = float(drive.findtext("wheel_separation"))
        self._step = float(self.sdf.findtext(".//max_step_size"))
        _make_classic(self.sdf, self._wheels)
        self._setpoint, self._angles = STILL, (0.0, 0.0)
        self.odometry = self.truth = Odometry(0.0, ORIGIN, STILL)

    def __enter__(self):
        try:
            with ThreadPoolExecutor(1) as thread:
                thread.submit(self._start).result()
        except BaseException:
            self.close()
            raise
        return self

    def drive(self, command):
        """Move on by one control period."""
        linear, angular = self._setpoint = self._robot.accelerate(self._setpoint, command, PERIOD)
        # The plugin takes a pose for a velocity, and turns clockwise for a positive yaw.
        yaw = {2: 0.0, 3: 0.0, 4: math.sin(-angular / 2), 5: math.cos(angular / 2)}
        self._motors.send({3: {1: linear, 2: 0.0, 3: 0.0}, 4: yaw})
        stamp, links = self._advance()

        # A link's pose is relative to the model's, so a wheel's is a pure turn about y.
        wheels = (links[f"robot::{name}"] for name in self._wheels)
        angles = [2 * math.atan2(j, w) for *_, j, _, w in wheels]
        left, right = (self._radius * wrap(angles[side] - self._angles[side]) for side in (0, 1))
        distance, turn = (left + right) / 2, (right - left) / self._track
        dt = stamp - self.odometry.stamp
        velocity = Velocity(distance / dt, turn / dt)
        self.odometry = Odometry(stamp, self.odometry.pose.advanced(distance, turn), velocity)
        self._angles = angles

        x, y, i, j, k, w = links["robot"]
        yaw = math.atan2(2 * (w * k + i * j), 1 - 2 * (j * j + k * k))
        self.truth = Odometry(stamp, Pose(x, y, yaw), velocity)

    def _advance(self):
        """The time a period later, and each link's x, y and quaternion by its name.

        A busy Gazebo drops messages. If it drops the poses, it has to take one more step.
        """
        stamp, steps, message = self.truth.stamp, round(PERIOD / self._step), {}
        while not message.get(2):
            due = stamp + (steps - 0.5) * self._step
            self._control.send({3: steps})
            while stamp < due:
                message = self._poses.receive()
                clock = decode(message[1][0])
                stamp = clock[1][0] + clock[2][0] / 1e9
            steps = 1
        links = {}
        for pose in map(decode, message[2]):
            place, turn = decode(pose[3][0]), decode(pose[4][0])
            links[pose[1][0].decode()] = place[1] + place[2] + turn[2] + turn[3] + turn[4] + turn[5]
        return stamp, links

    def _start(self):
        _leave_the_network()
        folder = Path(self.enter_context(tempfile.TemporaryDirectory(dir=self._root / "tmp")))
        ElementTree.ElementTree(self.sdf).write(folder / "world.sdf")
        home = f"/tmp/{folder.name}"
        server = subprocess.Popen(
            ["chroot", self._root, "gzserver", "--pause", f"{home}/world.sdf"],
            env={**ENVIRONMENT, "HOME": home},
        )
        self.callback(server.wait)
        self.callback(server.kill)

        master, deadline = None, time.monotonic() + TIMEOUT
        while not master:
            assert server.poll() is None and time.monotonic() < deadline, "gzserver did not start"
            time.sleep(0.1)
            with contextlib.suppress(ConnectionRefusedError):
                master = Master()
        self.callback(master.close)
        self._poses = master.subscribe("/gazebo/fence_jump/pose/local/info", "PosesStamped")
        self._motors = master.advertise("/gazebo/fence_jump/robot/vel_cmd", "Pose")
        self._control = master.advertise("/gazebo/fence_jump/world_control", "WorldControl")
        for connection in (self._poses, self._motors, self._control):
            self.callback(connection.close)


def _make_classic(sdf, wheels):
    """Change the plugins, and give the wheels a rotor's inertia. All else stays as it is."""
    drive = sdf.find(_DRIVE)
    drive.set("filename", "libDiffDrivePlugin.so")
    for parent in list(sdf.iter()):
        for child in parent.findall("plugin") + parent.findall("gui"):
            if child is not drive:
                parent.remove(child)
    # Classic's plugin sets a wheel's speed once a step, and the hull holds a light one back.
    mass = sum(float(each.text) for each in sdf.iter("mass"))
    rotor = mass * float(drive.findtext("wheel_radius")) ** 2
    for name in wheels:
        for moment in sdf.find(f".//link[@name='{name}']/inertial/inertia"):
            moment.text = str(float(moment.text) + rotor / (1 if moment.tag == "iyy" else 2))
    physics = sdf.find("world/physics")
    ElementTree.SubElement(physics, "real_time_update_rate").text = "2000"
    # DART is Harmonic's engine. Classic's default detector, FCL, would make the wheels polyhedra.
    physics.set("type", "dart")
    dart = ElementTree.SubElement(physics, "dart")
    ElementTree.SubElement(dart, "collision_detector").text = "dart"


def _leave_the_network():
    """Give this thread, and what it starts, a network with nothing but a loopback of its own.

    Gazebo Classic listens on every interface, whatever GAZEBO_IP says.
    """
    if ctypes.CDLL(None, use_errno=True).unshare(_CLONE_NEWNET):
        raise OSError(f"a network namespace needs root: {os.strerror(ctypes.get_errno())}")
    with socket.socket() as handle:
        fcntl.ioctl(handle, _SIOCSIFFLAGS, struct.pack("16sH22x", b"lo", _IFF_UP))
