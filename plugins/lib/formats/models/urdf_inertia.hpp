// Reads a link's <inertial>. Most plans need none, so a faulty one must not stop a URDF from
// loading.
#pragma once

#include <optional>
#include <vernier/geometry.hpp>

#include "lib/formats/xml/xml_file.hpp"

namespace vernier::models {

/// Returns nullopt if the link has no <inertial>, or one that is malformed or has a negative mass.
std::optional<Inertia> read_inertia(const xml::Element& link);

}  // namespace vernier::models
