// All that is asked of urdfdom: parsing the parts of a URDF that planning uses.
#pragma once

#include <urdf_model/model.h>

#include <memory>

#include "lib/formats/xml/xml_file.hpp"

namespace vernier::models {

/// Warns of the parts that it does not know. Throws InputError unless the robot loads whole.
std::shared_ptr<const urdf::ModelInterface> parse_urdf(const xml::XmlFile& xml, Context context);

}  // namespace vernier::models
