// A Corridor is the configuration map, restricted to an augmented block path.
#pragma once

#include <memory>
#include <vernier/cost_grid.hpp>

namespace vernier::cfa_star {

/// Every cell outside the corridor's boxes is blocked. New boxes appear in the change log like any
/// edit, so any searcher can search it. Switching takes time in proportion to their area.
class Corridor final : public Grid {
 public:
  explicit Corridor(std::shared_ptr<const Grid> whole);

  const Frame& frame() const override { return whole_->frame(); }
  GridState state() const override;
  const float* costs() const override { return costs_.data(); }
  std::optional<std::span<const Box>> changes(std::uint64_t since) const override {
    return log_.since(since);
  }

  void restrict_to(std::vector<Box> boxes);

 private:
  std::shared_ptr<const Grid> whole_;
  std::vector<float> costs_;
  std::vector<float> blocked_row_;
  std::vector<Box> open_;
  ChangeLog log_;
};

}  // namespace vernier::cfa_star
