<!-- A four-joint palletising arm. Two mimic joints stand for the linkage that keeps its wrist level.
     "suction" is the middle of the cup's rim, with its z axis up. -->
<robot name="palletiser">
  <link name="base">
    <collision><origin xyz="0 0 0.1"/><geometry><cylinder radius="0.16" length="0.2"/></geometry></collision>
  </link>
  <link name="turret">
    <collision><origin xyz="0 0 0.3"/><geometry><cylinder radius="0.1" length="0.19"/></geometry></collision>
    <collision><origin xyz="0 0 0.45" rpy="1.5708 0 0"/><geometry><cylinder radius="0.1" length="0.22"/></geometry></collision>
  </link>
  <link name="upper_arm">
    <collision><origin xyz="0 0 0.32"/><geometry><box size="0.09 0.1 0.48"/></geometry></collision>
    <collision><origin xyz="0 0 0.6" rpy="1.5708 0 0"/><geometry><cylinder radius="0.07" length="0.14"/></geometry></collision>
  </link>
  <link name="elbow_frame"/>
  <link name="forearm">
    <collision><origin xyz="0.35 0 0"/><geometry><box size="0.52 0.07 0.06"/></geometry></collision>
  </link>
  <link name="wrist">
    <collision><origin xyz="0 0 0" rpy="1.5708 0 0"/><geometry><cylinder radius="0.05" length="0.1"/></geometry></collision>
    <collision><origin xyz="0.05 0 -0.05"/><geometry><cylinder radius="0.04" length="0.08"/></geometry></collision>
  </link>
  <link name="cup">
    <collision><origin xyz="0 0 -0.045"/><geometry><cylinder radius="0.012" length="0.07"/></geometry></collision>
    <collision><origin xyz="0 0 -0.09"/><geometry><cylinder radius="0.035" length="0.02"/></geometry></collision>
  </link>
  <link name="suction"/>
  <joint name="pan" type="revolute">
    <parent link="base"/><child link="turret"/><origin xyz="0 0 0"/>
    <axis xyz="0 0 1"/><limit lower="-2.9" upper="2.9" velocity="2.5" effort="0"/>
  </joint>
  <joint name="shoulder" type="revolute">
    <parent link="turret"/><child link="upper_arm"/><origin xyz="0 0 0.45"/>
    <axis xyz="0 1 0"/><limit lower="-0.7" upper="1.4" velocity="2" effort="0"/>
  </joint>
  <joint name="level_elbow" type="revolute">
    <parent link="upper_arm"/><child link="elbow_frame"/><origin xyz="0 0 0.6"/>
    <axis xyz="0 -1 0"/><limit lower="-0.7" upper="1.4" velocity="2" effort="0"/><mimic joint="shoulder"/>
  </joint>
  <joint name="elbow" type="revolute">
    <parent link="elbow_frame"/><child link="forearm"/><origin xyz="0 0 0"/>
    <axis xyz="0 1 0"/><limit lower="-0.4" upper="1.5" velocity="2" effort="0"/>
  </joint>
  <joint name="level_wrist" type="revolute">
    <parent link="forearm"/><child link="wrist"/><origin xyz="0.65 0 0"/>
    <axis xyz="0 -1 0"/><limit lower="-0.4" upper="1.5" velocity="2" effort="0"/><mimic joint="elbow"/>
  </joint>
  <joint name="spin" type="revolute">
    <parent link="wrist"/><child link="cup"/><origin xyz="0.05 0 -0.09"/>
    <axis xyz="0 0 1"/><limit lower="-5.2" upper="5.2" velocity="5" effort="0"/>
  </joint>
  <joint name="suction_point" type="fixed">
    <parent link="cup"/><child link="suction"/><origin xyz="0 0 -0.1"/>
  </joint>
</robot>
