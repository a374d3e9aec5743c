# Lets Nav2's velocity_smoother pass on the commands for any of the TurtleBots unbent, on Humble to
# Kilted. Merge it into your own Nav2 parameters, or keep your limits as docs/nav2.md describes.
velocity_smoother:
  ros__parameters:
    smoothing_frequency: 50.0
    scale_velocities: true  # Speed and turn rate are ramped together, which keeps an arc's radius.
    feedback: OPEN_LOOP
    max_velocity: [0.31, 0.0, 2.7]
    min_velocity: [-0.31, 0.0, -2.7]
    max_accel: [2.5, 0.0, 8.0]
    max_decel: [-2.5, 0.0, -8.0]
    deadband_velocity: [0.0, 0.0, 0.0]
