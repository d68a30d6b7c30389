<robot name="six_joints">
  <link name="base">
    <collision><origin xyz="0 0 0.02"/><geometry><cylinder radius="0.09" length="0.04"/></geometry></collision>
  </link>
  <link name="turret">
    <collision><origin xyz="0 0 0.11"/><geometry><cylinder radius="0.05" length="0.14"/></geometry></collision>
  </link>
  <link name="upper_arm">
    <collision><origin xyz="0 0 0.225"/><geometry><cylinder radius="0.04" length="0.42"/></geometry></collision>
  </link>
  <link name="forearm">
    <collision><origin xyz="0 0 0.185"/><geometry><cylinder radius="0.03" length="0.37"/></geometry></collision>
  </link>
  <link name="wrist"/>
  <link name="knuckle"/>
  <link name="hand">
    <collision><origin xyz="0 0 0.09"/><geometry><cylinder radius="0.025" length="0.12"/></geometry></collision>
  </link>
  <link name="tool"/>
  <joint name="pan" type="revolute">
    <parent link="base"/><child link="turret"/><origin xyz="0 0 0"/><axis xyz="0 0 1"/>
    <limit lower="-3.1" upper="3.1" effort="1" velocity="2"/>
  </joint>
  <joint name="shoulder" type="revolute">
    <parent link="turret"/><child link="upper_arm"/><origin xyz="0 0 0.2"/><axis xyz="0 1 0"/>
    <limit lower="-2" upper="2" effort="1" velocity="2"/>
  </joint>
  <joint name="elbow" type="revolute">
    <parent link="upper_arm"/><child link="forearm"/><origin xyz="0 0 0.45"/><axis xyz="0 1 0"/>
    <limit lower="-2.6" upper="2.6" effort="1" velocity="2"/>
  </joint>
  <joint name="roll" type="revolute">
    <parent link="forearm"/><child link="wrist"/><origin xyz="0 0 0.4"/><axis xyz="0 0 1"/>
    <limit lower="-3.1" upper="3.1" effort="1" velocity="2"/>
  </joint>
  <joint name="pitch" type="revolute">
    <parent link="wrist"/><child link="knuckle"/><origin xyz="0 0 0"/><axis xyz="0 1 0"/>
    <limit lower="-2.1" upper="2.1" effort="1" velocity="2"/>
  </joint>
  <joint name="spin" type="revolute">
    <parent link="knuckle"/><child link="hand"/><origin xyz="0 0 0"/><axis xyz="0 0 1"/>
    <limit lower="-6.3" upper="6.3" effort="1" velocity="2"/>
  </joint>
  <joint name="flange" type="fixed">
    <parent link="hand"/><child link="tool"/><origin xyz="0 0 0.15"/>
  </joint>
</robot>
