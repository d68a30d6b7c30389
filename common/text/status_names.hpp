// How results spell their status.
#pragma once

#include <array>
#include <string_view>
#include <vernier/error.hpp>

namespace vernier::text {

/// The names are in the order of Status.
inline constexpr std::array<std::string_view, 10> status_names{
    "solved",       "no_path",       "timeout",      "cancelled",    "invalid_start",
    "invalid_goal", "invalid_query", "invalid_path", "plugin_error", "bad_input"};

inline std::string_view name_of(Status status) {
  return status_names.at(static_cast<std::size_t>(status));
}

}  // namespace vernier::text
