// The allowed collision matrix: the one place that decides whether two bodies may touch.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <utility>

namespace vernier::models {

/// A matrix is one source of rules, such as an SRDF or a scene's matrix. Bodies are known by
/// number, because a link and an object may share a name.
class AllowedCollisionMatrix {
 public:
  /// A later entry for a pair replaces an earlier one.
  void set_entry(std::size_t a, std::size_t b, bool allowed) {
    entries_[std::minmax(a, b)] = allowed;
  }
  /// Sets the rule for each pair with this body that has no entry.
  void set_default(std::size_t body, bool allowed) { defaults_[body] = allowed; }

  /// Follows MoveIt's precedence. The pair's entry decides, or else the defaults of its bodies do,
  /// of which a refusal wins. Returns nullopt when no rule covers the pair.
  std::optional<bool> allows(std::size_t a, std::size_t b) const {
    if (const auto entry = entries_.find(std::minmax(a, b)); entry != entries_.end()) {
      return entry->second;
    }
    std::optional<bool> verdict;
    for (const std::size_t body : {a, b}) {
      const auto found = defaults_.find(body);
      if (found != defaults_.end()) verdict = verdict.value_or(true) && found->second;
    }
    return verdict;
  }

 private:
  std::map<std::pair<std::size_t, std::size_t>, bool> entries_;
  std::map<std::size_t, bool> defaults_;
};

/// The first matrix with a rule for the pair decides. With no rule, the bodies must not touch.
inline bool may_touch(std::initializer_list<const AllowedCollisionMatrix*> matrices, std::size_t a,
                      std::size_t b) {
  for (const AllowedCollisionMatrix* matrix : matrices) {
    if (const auto verdict = matrix->allows(a, b)) return *verdict;
  }
  return false;
}

}  // namespace vernier::models
