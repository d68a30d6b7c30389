start_state:
  joint_state: {name: [a], position: &p [1]}
  multi_dof_joint_state: {transforms: [{translation: [0, 0, 0], rotation: {x: 0, y: 0, z: 0}}]}
goal_constraints:
  - joint_constraints: [{joint_name: a, position: 3}]
path_constraints: {joint_constraints: []}
