// The groups, named states and disabled pairs of an SRDF file.
#pragma once

#include <set>

#include "common/models/urdf_file.hpp"
#include "common/models/xml_file.hpp"

namespace vernier::models {

using NamePairs = std::vector<std::pair<std::string, std::string>>;

/// Faults throw InputError. Parts that are not asked for may name things that the URDF lacks.
class Srdf {
 public:
  /// The URDF must outlive it.
  Srdf(const std::string& path, const Urdf& urdf, const ModelFiles& files);

  std::vector<std::string> group_names() const;
  /// The free joints of a group, in the URDF's order.
  std::vector<std::size_t> group(const std::string& name) const;
  /// The states that give a value to each of these joints. Those of one name in several groups
  /// combine, and that of `group` has the last word.
  std::vector<NamedState> states(const std::vector<std::size_t>& joints,
                                 const std::string& group) const;
  NamePairs disabled_pairs() const;

 private:
  /// Adds the links whose joints a group holds.
  void gather(const Element& group, std::set<std::string>& groups_seen,
              std::set<const Body*>& links) const;
  const Element& find_group(const std::string& name, const Element& user) const;
  const Body& find_link(const std::string& name, const Element& user) const;

  XmlFile xml_;
  const Urdf& urdf_;
};

}  // namespace vernier::models
