# The sample arm must fold to pass the plate at 0 rad, and cannot pass the post at pi/2 at all.
world:
  collision_objects:
    - id: plate
      primitives: [{type: box, dimensions: [0.4, 0.004, 0.4]}]
      primitive_poses: [{position: [0.9, 0, 0], orientation: [0, 0, 0, 1]}]
    - id: post
      primitives: [{type: cylinder, dimensions: [0.4, 0.05]}]
      primitive_poses: [{position: [0, 0.3, 0], orientation: [0, 0, 0, 1]}]
