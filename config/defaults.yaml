# The nodes' defaults. Copy this file, change it, and pass it as config:=FILE to a launch file or
# as --config FILE to fence-jump. docs/nodes.md lists every parameter.
/**:
  ros__parameters:
    # The circle. Angles may be typed as 3, 3.14, pi, 3pi/2 or 200deg.
    beta: pi
    radius: 1.0

    # The jumps: auto, zero, halving, optimal, fastest, average, or custom with alphas.
    strategy: auto
    jumps: 3
    fence_speed: 1.0

    # The robot: burger, waffle_pi or turtlebot4.
    robot: burger
    sensor_radius: 0.05

    # The hidden truth, for the world node alone. auto draws a place from the seed.
    seed: 0
    fence_start: auto
    treasure: auto

    noise: none
    physics: kinematic
