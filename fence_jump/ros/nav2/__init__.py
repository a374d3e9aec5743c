"""Driving the legs with Nav2's controller. `goals` and `relay` need no ROS."""

#: Where our own controller_server lives, below the robot's namespace, and its action.
OWN_NAMESPACE = "fence_jump"
OWN_ACTION = f"{OWN_NAMESPACE}/follow_path"
