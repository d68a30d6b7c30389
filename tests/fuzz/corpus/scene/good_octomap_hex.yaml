world:
  octomap:
    origin: {position: [0, 0, 1]}
    octomap: {binary: true, id: OcTree, resolution: 0.25, data: '789c6338c0cc800b864f8d0c05001e400282'}
