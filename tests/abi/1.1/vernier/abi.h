/* The whole C boundary. C++ authors include <vernier/vernier.hpp> instead. */
#pragma once

#include <vernier/abi/block_causes.h>
#include <vernier/abi/changing_scene.h>
#include <vernier/abi/checker.h>
#include <vernier/abi/context.h>
#include <vernier/abi/core.h>
#include <vernier/abi/geography.h>
#include <vernier/abi/geometry.h>
#include <vernier/abi/goal_set.h>
#include <vernier/abi/grid.h>
#include <vernier/abi/ik.h>
#include <vernier/abi/limiter.h>
#include <vernier/abi/parameters.h>
#include <vernier/abi/path_constraint.h>
#include <vernier/abi/planner.h>
#include <vernier/abi/planning_scene.h>
#include <vernier/abi/plugin.h>
#include <vernier/abi/resting_contacts.h>
#include <vernier/abi/robot.h>
#include <vernier/abi/robot_model.h>
#include <vernier/abi/scene_editor.h>
#include <vernier/abi/screen.h>
#include <vernier/abi/searcher.h>
#include <vernier/abi/sensor.h>
#include <vernier/abi/vehicle.h>
