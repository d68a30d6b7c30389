<!-- A six-joint arm with a parallel gripper. "grasp" is the point between the fingertips. -->
<robot name="picker">
  <link name="base">
    <collision><origin xyz="0 0 0.05"/><geometry><cylinder radius="0.09" length="0.1"/></geometry></collision>
  </link>
  <link name="turret">
    <collision><origin xyz="0 0 0.155"/><geometry><cylinder radius="0.065" length="0.1"/></geometry></collision>
    <collision><origin xyz="0 0 0.25" rpy="1.5708 0 0"/><geometry><cylinder radius="0.07" length="0.14"/></geometry></collision>
  </link>
  <link name="upper_arm">
    <collision><origin xyz="0 0 0.24"/><geometry><cylinder radius="0.045" length="0.34"/></geometry></collision>
    <collision><origin xyz="0 0 0.45" rpy="1.5708 0 0"/><geometry><cylinder radius="0.055" length="0.11"/></geometry></collision>
  </link>
  <link name="forearm">
    <collision><origin xyz="0 0 0.17"/><geometry><cylinder radius="0.036" length="0.24"/></geometry></collision>
  </link>
  <link name="wrist_roll">
    <collision><origin xyz="0 0 -0.08"/><geometry><cylinder radius="0.03" length="0.1"/></geometry></collision>
  </link>
  <link name="wrist_pitch">
    <collision><origin xyz="0 0 0"/><geometry><sphere radius="0.04"/></geometry></collision>
  </link>
  <link name="hand">
    <collision><origin xyz="0 0 0.06"/><geometry><cylinder radius="0.025" length="0.04"/></geometry></collision>
    <collision><origin xyz="0 0 0.095"/><geometry><box size="0.05 0.13 0.03"/></geometry></collision>
  </link>
  <link name="left_finger">
    <collision><origin xyz="0 0.005 0.035"/><geometry><box size="0.025 0.01 0.07"/></geometry></collision>
  </link>
  <link name="right_finger">
    <collision><origin xyz="0 -0.005 0.035"/><geometry><box size="0.025 0.01 0.07"/></geometry></collision>
  </link>
  <link name="grasp"/>
  <joint name="pan" type="revolute">
    <parent link="base"/><child link="turret"/><origin xyz="0 0 0"/>
    <axis xyz="0 0 1"/><limit lower="-3" upper="3" velocity="2" effort="0"/>
  </joint>
  <joint name="shoulder" type="revolute">
    <parent link="turret"/><child link="upper_arm"/><origin xyz="0 0 0.25"/>
    <axis xyz="0 1 0"/><limit lower="-1.7" upper="1.7" velocity="2" effort="0"/>
  </joint>
  <joint name="elbow" type="revolute">
    <parent link="upper_arm"/><child link="forearm"/><origin xyz="0 0 0.45"/>
    <axis xyz="0 1 0"/><limit lower="0.1" upper="2.5" velocity="2" effort="0"/>
  </joint>
  <joint name="roll" type="revolute">
    <parent link="forearm"/><child link="wrist_roll"/><origin xyz="0 0 0.42"/>
    <axis xyz="0 0 1"/><limit lower="-2.5" upper="2.5" velocity="3" effort="0"/>
  </joint>
  <joint name="pitch" type="revolute">
    <parent link="wrist_roll"/><child link="wrist_pitch"/><origin xyz="0 0 0"/>
    <axis xyz="0 1 0"/><limit lower="-1.9" upper="1.9" velocity="3" effort="0"/>
  </joint>
  <joint name="spin" type="revolute">
    <parent link="wrist_pitch"/><child link="hand"/><origin xyz="0 0 0"/>
    <axis xyz="0 0 1"/><limit lower="-3.3" upper="3.3" velocity="3" effort="0"/>
  </joint>
  <joint name="finger" type="prismatic">
    <parent link="hand"/><child link="left_finger"/><origin xyz="0 0 0.11"/>
    <axis xyz="0 1 0"/><limit lower="0" upper="0.05" velocity="0.1" effort="0"/>
  </joint>
  <joint name="other_finger" type="prismatic">
    <parent link="hand"/><child link="right_finger"/><origin xyz="0 0 0.11"/>
    <axis xyz="0 -1 0"/><limit lower="0" upper="0.05" velocity="0.1" effort="0"/><mimic joint="finger"/>
  </joint>
  <joint name="grasp_point" type="fixed">
    <parent link="hand"/><child link="grasp"/><origin xyz="0 0 0.16"/>
  </joint>
</robot>
