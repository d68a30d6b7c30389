// The Moving AI maps among the real data, with their published optimal lengths.
#pragma once

#include <algorithm>
#include <filesystem>
#include <sstream>

#include "support/support.hpp"

namespace vernier::test {

struct Scenario {
  State start{0, 0};
  State goal{0, 0};
  double length = 0;

  /// Some files print six significant digits, and others two decimals.
  bool matches(double found) const { return std::abs(found - length) <= 0.0051 + 1e-6 * length; }
};

inline std::string movingai_file(const std::string& name) {
  return data_file("movingai/" + name + ".map");
}

inline std::vector<std::string> movingai_names() {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(data_file("movingai"))) {
    if (entry.path().extension() == ".map") names.push_back(entry.path().stem());
  }
  std::sort(names.begin(), names.end());
  return names;
}

/// At most `count` of a map's queries, spread evenly over its file and so over their lengths.
inline std::vector<Scenario> scenarios(const std::string& name, std::size_t count) {
  std::string file = movingai_file(name) + ".scen";
  if (!std::filesystem::exists(file)) file = data_file("movingai/" + name + "-even-1.scen");
  std::istringstream text(read_file(file));
  std::vector<Scenario> all;
  std::string skip;
  std::getline(text, skip);
  for (Scenario s; text >> skip >> skip >> skip >> skip >> s.start[0] >> s.start[1] >> s.goal[0] >>
                   s.goal[1] >> s.length;) {
    all.push_back(s);
  }
  if (all.size() <= count) return all;
  std::vector<Scenario> sample;
  sample.reserve(count);
  for (std::size_t i = 0; i < count; ++i)
    sample.push_back(all[(2 * i + 1) * all.size() / count / 2]);
  return sample;
}

}  // namespace vernier::test
