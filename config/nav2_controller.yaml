# What Nav2's controller_server needs to drive the legs (executor:=nav2), on Humble to Kilted.
# Merge it into your own Nav2 parameters. docs/nav2.md says how, and what else it affects.
controller_server:
  ros__parameters:
    controller_frequency: 20.0
    # The first of each list is the stock name: keep whatever your file has there.
    controller_plugins: [FollowPath, FenceJump]
    goal_checker_plugins: [general_goal_checker, fence_jump_goal_checker]

    progress_checker:
      plugin: nav2_controller::SimpleProgressChecker
      # A short remedy is two half turns almost on one spot, which the stock 0.5 m in 10 s aborts.
      required_movement_radius: 0.1
      movement_time_allowance: 20.0

    fence_jump_goal_checker:
      plugin: nav2_controller::SimpleGoalChecker
      xy_goal_tolerance: 0.015  # The planner counts a landing from 0.02 m before it.
      yaw_goal_tolerance: 3.2  # Any heading: the next goal says which way to turn.
      stateful: true

    FenceJump:
      plugin: nav2_regulated_pure_pursuit_controller::RegulatedPurePursuitController
      desired_linear_vel: 0.18  # Leaves a Burger's outer wheel room on a circle of 0.5 m.
      # A short look ahead and an early turn on the spot keep the robot close to the circle.
      lookahead_dist: 0.15
      use_velocity_scaled_lookahead_dist: false
      use_rotate_to_heading: true
      rotate_to_heading_min_angle: 0.3
      rotate_to_heading_angular_vel: 1.0
      max_angular_accel: 3.2
      allow_reversing: false
      # It creeps the last centimetres, so that it cannot step over the goal's tolerance.
      approach_velocity_scaling_dist: 0.15
      min_approach_linear_velocity: 0.05
      use_regulated_linear_velocity_scaling: true
      regulated_linear_scaling_min_radius: 0.5
      regulated_linear_scaling_min_speed: 0.08
      use_cost_regulated_linear_velocity_scaling: true
      use_collision_detection: true
      max_robot_pose_search_dist: 3.0  # A whole goal: one is sent again after a paused clock.
