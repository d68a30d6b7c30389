// This file reads the .map format of the Moving AI benchmarks (Sturtevant, 2012).
#pragma once

#include <string>
#include <string_view>
#include <vernier/cost_grid.hpp>
#include <vernier/files.hpp>

namespace vernier::movingai {

/// Ground and swamp (. G S) cost 1; out of bounds, trees and water (@ O T W) are blocked. Whole
/// numbers are cell centres, and y grows downward. Throws InputError.
CostGrid parse_map(std::string_view content, const std::string& file, Files files, Context context);

}  // namespace vernier::movingai
