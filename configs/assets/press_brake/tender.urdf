<robot name="tender">
  <link name="base_link">
    <collision><geometry><mesh filename="base_link.obj"/></geometry></collision>
  </link>
  <link name="link_1">
    <collision><geometry><mesh filename="link_1.obj"/></geometry></collision>
  </link>
  <link name="link_2">
    <collision><geometry><mesh filename="link_2.obj"/></geometry></collision>
  </link>
  <link name="link_3">
    <collision><geometry><mesh filename="link_3.obj"/></geometry></collision>
  </link>
  <link name="link_4">
    <collision><geometry><mesh filename="link_4.obj"/></geometry></collision>
  </link>
  <link name="link_5">
    <collision><geometry><mesh filename="link_5.obj"/></geometry></collision>
  </link>
  <link name="link_6">
    <collision><geometry><mesh filename="link_6.obj"/></geometry></collision>
  </link>
  <joint name="joint_1" type="revolute">
    <parent link="base_link"/><child link="link_1"/>
    <origin xyz="0 0 0"/><axis xyz="0 0 1"/>
    <limit lower="-2.8798" upper="2.8798" velocity="2.6180" effort="0"/>
  </joint>
  <joint name="joint_2" type="revolute">
    <parent link="link_1"/><child link="link_2"/>
    <origin xyz="0.2 0 0.68"/><axis xyz="0 1 0"/>
    <limit lower="-1.2217" upper="1.6581" velocity="2.0944" effort="0"/>
  </joint>
  <joint name="joint_3" type="revolute">
    <parent link="link_2"/><child link="link_3"/>
    <origin xyz="0 0 0.89"/><axis xyz="0 1 0"/>
    <limit lower="-1.0472" upper="1.1345" velocity="2.0944" effort="0"/>
  </joint>
  <joint name="joint_4" type="revolute">
    <parent link="link_3"/><child link="link_4"/>
    <origin xyz="1.38 0 0.15"/><axis xyz="1 0 0"/>
    <limit lower="-3.4907" upper="3.4907" velocity="3.9270" effort="0"/>
  </joint>
  <joint name="joint_5" type="revolute">
    <parent link="link_4"/><child link="link_5"/>
    <origin xyz="0 0 0"/><axis xyz="0 1 0"/>
    <limit lower="-2.0944" upper="2.0944" velocity="4.3633" effort="0"/>
  </joint>
  <joint name="joint_6" type="revolute">
    <parent link="link_5"/><child link="link_6"/>
    <origin xyz="0 0 0"/><axis xyz="1 0 0"/>
    <limit lower="-6.9813" upper="6.9813" velocity="5.7596" effort="0"/>
  </joint>
  <link name="tool0"/>
  <joint name="flange" type="fixed">
    <parent link="link_6"/><child link="tool0"/><origin xyz="0.14 0 0"/>
  </joint>
</robot>
