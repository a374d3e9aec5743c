# The costmap of the controller_server that our launch files start. To change a value, put it in a
# file of this form and pass that to robot.launch.py as controller_params.
/**:
  ros__parameters:
    global_frame: odom  # robot_base_frame is the robot's: base_footprint or base_link.
    robot_radius: 0.22  # Nav2's stock value, which covers every TurtleBot.
    rolling_window: true
    width: 3
    height: 3
    resolution: 0.05
    update_frequency: 5.0
    publish_frequency: 1.0
    plugins: [obstacle_layer, inflation_layer]

    obstacle_layer:
      plugin: nav2_costmap_2d::ObstacleLayer
      observation_sources: scan
      scan:
        topic: scan
        data_type: LaserScan
        marking: true
        clearing: true
        inf_is_valid: true  # Or an obstacle that leaves open space behind is never cleared.
        max_obstacle_height: 2.0

    inflation_layer:
      plugin: nav2_costmap_2d::InflationLayer
      cost_scaling_factor: 3.0
      inflation_radius: 0.5
