// This file draws the roadmap into pictures.
#pragma once

#include <vernier/context.hpp>

#include "roadmap.hpp"

namespace vernier::sensor_roadmap {

/// Traces the layers "cells", "links" and "nodes".
void draw(const Roadmap& roadmap, Context context);

}  // namespace vernier::sensor_roadmap
