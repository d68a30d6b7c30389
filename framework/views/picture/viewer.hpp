// The frame of an interactive page, which each kind of world fills.
#pragma once

#include "picture/picture.hpp"

namespace vernier::host {

/// Writes a page that needs no other file. `stage` and `controls` are HTML, `data` is JSON for the
/// scripts, and `scripts` holds the names of assets.
std::string viewer_page(const Subject& subject, const std::string& stage,
                        const std::string& controls, const std::string& data,
                        const std::vector<std::string>& scripts);

std::string json_list(const std::vector<std::string>& items);

}  // namespace vernier::host
