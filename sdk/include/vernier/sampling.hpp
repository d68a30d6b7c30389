// This header includes the C++ SDK, and its kit for sampling planners.
#pragma once

#include <vernier/motion_test.hpp>
#include <vernier/nearest.hpp>
#include <vernier/sampler.hpp>
#include <vernier/vernier.hpp>
