"""Traces of searches as files: CSV and rosbag2. Nothing here needs ROS."""
