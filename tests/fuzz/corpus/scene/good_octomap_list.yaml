world:
  octomap:
    origin: {position: [0, 0, 1]}
    octomap: {binary: true, id: OcTree, resolution: 0.25, data: [0, -64, 3, 0, 3, 0, 3, 0, 3, 0, 3, 0, 3, 0, 3, 0, 3, 0, 3, 0, 3, 0, 3, 0, 3, 0, 3, 0, 87, -107, 89, 85]}
