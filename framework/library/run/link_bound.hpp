// Where one link must stay: in a region that stands still, or on any line of a track.
#pragma once

#include <vernier/motion.hpp>

namespace vernier::host {

/// A track's lines are kept in a tree of boxes, so a proof looks only at those that are near.
class LinkBound {
 public:
  /// The arm must outlive the bound.
  LinkBound(const Arm& arm, const PoseRegion& region);
  LinkBound(const Arm& arm, const Track& track);

  const std::vector<LinkConstraint>& pieces() const { return pieces_; }
  bool contains(StateView state) const;
  /// Returns a piece that a state is in, or else the piece that it is nearest to.
  const LinkConstraint& nearest(StateView state) const;
  /// Works as LinkConstraint::find_exit does.
  std::optional<double> find_exit(StateView from, StateView to, double share) const;

 private:
  struct Box {
    Vector3 low{unbounded, unbounded, unbounded};
    Vector3 high{-unbounded, -unbounded, -unbounded};
  };

  /// Returns the first piece under a node of the tree that holds two poses within a share of its
  /// tolerance, and that `accepts`. Returns null if there is none.
  template <class Accepts>
  const LinkConstraint* find_piece(const Transform& one, const Transform& other, double share,
                                   const Accepts& accepts, std::size_t node = 1) const;
  const LinkConstraint* holding(StateView state) const;
  std::optional<double> find_exit(StateView from, StateView to, double share, int halvings) const;

  const Arm& arm_;
  std::vector<LinkConstraint> pieces_;
  Vector3 point_{};
  /// Node i has the children 2i and 2i + 1. The second half are the leaves.
  std::vector<Box> boxes_;
  /// This holds the index of each leaf's piece. Pieces that lie together are neighbours here.
  std::vector<std::size_t> leaves_;
};

}  // namespace vernier::host
