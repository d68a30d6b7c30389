// This header includes the C++ SDK.
#pragma once

#include <vernier/cost_grid.hpp>
#include <vernier/plugin.hpp>
#include <vernier/segment.hpp>
#include <vernier/subcontext.hpp>
