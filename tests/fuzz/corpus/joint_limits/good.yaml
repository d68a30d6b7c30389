default_velocity_scaling_factor: 0.5
joint_limits:
  x: {has_velocity_limits: true, max_velocity: 2, max_acceleration: 1, has_jerk_limits: false}
