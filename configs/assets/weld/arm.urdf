<!-- A six-joint arm with a bent welding torch. "wire" is the tip of the wire, which points along z. -->
<robot name="welder">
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
    <collision><origin xyz="0 0 0.1"/><geometry><cylinder radius="0.02" length="0.12"/></geometry></collision>
  </link>
  <link name="nozzle">
    <collision><origin xyz="0 0 0.055"/><geometry><cylinder radius="0.008" length="0.11"/></geometry></collision>
  </link>
  <link name="wire"/>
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
    <axis xyz="0 0 1"/><limit lower="-4.5" upper="4.5" velocity="3" effort="0"/>
  </joint>
  <joint name="neck" type="fixed">
    <parent link="hand"/><child link="nozzle"/><origin xyz="0 0 0.16" rpy="0 0.6 0"/>
  </joint>
  <joint name="stick_out" type="fixed">
    <parent link="nozzle"/><child link="wire"/><origin xyz="0 0 0.125"/>
  </joint>
</robot>
