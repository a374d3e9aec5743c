"""Driving the legs with Nav2's controller. `goals` and `relay` need no ROS."""
