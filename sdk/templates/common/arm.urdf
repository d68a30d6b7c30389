<robot name="planar">
  <link name="base"/>
  <link name="upper_arm">
    <collision><origin xyz="0.275 0 0"/><geometry><box size="0.55 0.05 0.05"/></geometry></collision>
  </link>
  <link name="forearm">
    <collision><origin xyz="0.225 0 0"/><geometry><box size="0.45 0.05 0.05"/></geometry></collision>
  </link>
  <link name="hand">
    <collision><origin xyz="0.075 0 0"/><geometry><box size="0.15 0.05 0.05"/></geometry></collision>
  </link>
  <joint name="shoulder" type="revolute">
    <parent link="base"/><child link="upper_arm"/><origin xyz="0 0 0"/><axis xyz="0 0 1"/>
    <limit lower="-2.6" upper="2.6" effort="1" velocity="1"/>
  </joint>
  <joint name="elbow" type="revolute">
    <parent link="upper_arm"/><child link="forearm"/><origin xyz="0.55 0 0"/><axis xyz="0 0 1"/>
    <limit lower="-2.6" upper="2.6" effort="1" velocity="1"/>
  </joint>
  <joint name="wrist" type="revolute">
    <parent link="forearm"/><child link="hand"/><origin xyz="0.45 0 0"/><axis xyz="0 0 1"/>
    <limit lower="-2.6" upper="2.6" effort="1" velocity="1"/>
  </joint>
</robot>
