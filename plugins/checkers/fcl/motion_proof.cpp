#include "checkers/fcl/motion_proof.hpp"

#include <bit>
#include <deque>
#include <map>

#include "checkers/fcl/resting.hpp"
#include "checkers/fcl/sweep.hpp"

namespace vernier::collision {
namespace {

class ConservativeAdvancement {
 public:
  ConservativeAdvancement(const Model& model, StateView from, StateView to, double radius,
                          Context context)
      : model_(model),
        from_(from),
        to_(to),
        radius_(radius),
        context_(context),
        sweep_(model, from, to, radius),
        margins_(sweep_.max_speeds()),
        strays_(radius > 0 ? sweep_.max_strays() : Margins()) {}

  /// Collects the candidate pairs of each slice, using the sphere trees. Returns the time of a
  /// certain collision, if it finds one.
  std::optional<double> broad_phase(const Prefilter& prefilter) {
    constexpr std::size_t batch = BroadPhaseResult::most_states;
    skip_tabulated_groups();
    const Margins accelerations = sweep_.max_accelerations();
    // Sphere trees have only the middles of slices to go by, so they need shorter slices.
    const double wanted =
        model_.has_fine_trees ? slices_for(short_slice()) : slices_for_hulls(accelerations);
    cut_into(wanted, batch);
    const Margins bows = with_strays(accelerations, slice_ * slice_ / 8);

    const std::size_t dimension = from_.size();
    std::vector<double> states((2 * batch + 1) * dimension);
    const States middles{states.data(), batch, dimension};
    const Slices slices{{&states[batch * dimension], batch + 1, dimension}, bows};
    BroadPhaseResult result;
    for (std::size_t first = 0; first < slices_; first += batch) {
      poll_stop();
      for (std::size_t i = 0; i < batch; ++i)
        write_state(middle(first + i), &states[i * dimension]);
      for (std::size_t i = 0; i <= batch; ++i)
        write_state(start(first + i), &states[(batch + i) * dimension]);
      prefilter.broad_phase(middles, {&margins_, &slices}, result);
      if (result.first_hit < batch) return middle(first + result.first_hit);
      for (const auto& [pair, lanes] : result.candidates) {
        for (std::uint32_t rest = lanes; rest != 0; rest &= rest - 1) {
          add_candidate(pair, first + static_cast<std::size_t>(std::countr_zero(rest)));
        }
      }
    }
    return std::nullopt;
  }

  /// The broad phase without a prefilter, using one bounding sphere for each frame.
  void broad_phase_by_frames() {
    cut_into(slices_for(model_.reach / 4), 1);
    for (std::size_t slice = 0; slice < slices_; ++slice) {
      poll_stop();
      place(middle(slice));
      for (const Pair& pair : model_.pairs_near(poses_, margins_)) add_candidate(pair, slice);
    }
  }

  /// Proves the candidate intervals free, or returns the time of a contact. Breadth-first order
  /// tends to sample the middle of a collision early, where depth-first order would converge slowly
  /// on its first instant.
  std::optional<double> narrow_phase() {
    for (; !candidates_.empty(); candidates_.pop_front()) {
      poll_stop();
      const auto [pair, begin, end] = candidates_.front();
      const double at = (begin + end) / 2;
      const double needed = (end - begin) / 2;
      const auto finer = finer_tolerances_.find(pair);
      const double tolerance = finer == finer_tolerances_.end() ? contact_tolerance : finer->second;
      const double cleared = time_free(pair, at, tolerance, needed);
      if (cleared >= needed) continue;
      if (at + cleared == at) {
        if (tolerance < contact_tolerance || !refine_tolerance(pair)) return at;
        candidates_.push_back({pair, begin, end});
        continue;
      }
      candidates_.push_back({pair, begin, at - cleared});
      candidates_.push_back({pair, at + cleared, end});
    }
    return std::nullopt;
  }

 private:
  /// A time interval in which a pair is not yet proved free.
  struct Interval {
    Pair pair;
    double begin;
    double end;
  };

  /// For how long before and after an instant a pair is proved free, up to `needed`.
  double time_free(const Pair& pair, double at, double tolerance, double needed) {
    place(at);
    const auto [a, b] = sweep_.rigid_motions(pair, poses_);
    const Placement solids = model_.placement(pair, poses_);
    const double stray = sweep_.max_stray(pair);
    const double apart = time_apart(solids, a, b, model_.padding(pair) + stray, tolerance, needed);
    if (!has_rest(model_, pair)) return apart;
    // A thin sheet may rest wholly inside a mesh, with their surfaces apart.
    const double free = apart > 0 && either_contains(solids) ? 0 : apart;
    return free >= needed ? free
                          : std::max(free, time_at_rest(model_, pair, solids, a, stray, needed));
  }

  /// Lowers a pair's tolerance to its clearance at the ends of the motion. Returns false if that is
  /// no lower, or too small to use. See "Tolerance" in docs/motion-proof.md.
  bool refine_tolerance(const Pair& pair) {
    // In metres. Below it, rounding in the poses of the links could hide a contact.
    constexpr double finest = 1e-10;

    double least = contact_tolerance;
    for (const double end : {0.0, 1.0}) {
      place(end);
      least = clearance(model_.placement(pair, poses_),
                        model_.padding(pair) + sweep_.max_stray(pair), least);
      if (least < finest) return false;
    }
    finer_tolerances_[pair] = least;
    return least < contact_tolerance;
  }

  /// Leaves out each group that its table shows to be clear throughout the tube.
  void skip_tabulated_groups() {
    const auto range_of = [&](const Frame& frame) {
      const double stray = radius_ * std::abs(frame.multiplier);
      const double from = frame.value(from_);
      const double to = frame.value(to_);
      return std::array{std::min(from, to) - stray, std::max(from, to) + stray};
    };
    for (std::size_t i = 0; i < model_.groups.size(); ++i) {
      const PairGroup& group = model_.groups[i];
      const Frame& outer = model_.frames[group.frame];
      if (group.clearances &&
          group.clearances->least_over(range_of(model_.frames[outer.parent]), range_of(outer)) >
              group.padding + contact_tolerance)
        margins_.of_groups[i] = -infinity;
    }
  }

  /// A pair that is tested only at the middles of slices should move this far in one, in metres.
  double short_slice() const { return model_.reach / 44; }

  /// Returns the number of slices in each of which no distance changes by more than `length`
  /// metres.
  double slices_for(double length) const {
    double fastest = std::ranges::max(margins_.of_frames);
    for (const double speed : margins_.of_groups) fastest = std::max(fastest, speed);
    return fastest / length;
  }

  /// Returns the number of slices with which each pair has a small bow, or else moves little.
  double slices_for_hulls(const Margins& accelerations) const {
    const double length = short_slice();
    const double bow = model_.reach / 600;
    double slices = slices_for(model_.reach / 10);
    for (const auto list : {&Margins::of_frames, &Margins::of_groups}) {
      for (std::size_t i = 0; i < (margins_.*list).size(); ++i)
        slices = std::max(slices, std::min((margins_.*list)[i] / length,
                                           std::sqrt((accelerations.*list)[i] / (8 * bow))));
    }
    return slices;
  }

  /// Sets the number of slices to a multiple of `multiple`. The number is capped, so slices may be
  /// longer than wanted. Turns the margins from speeds into what half a slice covers.
  void cut_into(double wanted, std::size_t multiple) {
    constexpr double most_batches = 1024;
    const double batches = wanted / static_cast<double>(multiple);
    slices_ = multiple * (1 + static_cast<std::size_t>(std::min(most_batches, batches)));
    slice_ = 1 / static_cast<double>(slices_);
    margins_ = with_strays(std::move(margins_), slice_ / 2);
  }

  /// Multiplies each margin by a factor, and adds what the joints may stray.
  Margins with_strays(Margins margins, double factor) const {
    for (const auto list : {&Margins::of_frames, &Margins::of_groups}) {
      for (std::size_t i = 0; i < (margins.*list).size(); ++i)
        (margins.*list)[i] = (margins.*list)[i] * factor + (radius_ > 0 ? (strays_.*list)[i] : 0);
    }
    return margins;
  }

  double start(std::size_t slice) const { return static_cast<double>(slice) * slice_; }
  double middle(std::size_t slice) const { return start(slice) + slice_ / 2; }

  void add_candidate(const Pair& pair, std::size_t slice) {
    Interval*& latest = latest_[pair];
    if (latest == nullptr || latest->end != start(slice)) {
      latest = &candidates_.emplace_back(Interval{pair, start(slice), 0});
    }
    latest->end = start(slice + 1);
  }

  void write_state(double at, double* state) const {
    for (std::size_t i = 0; i < from_.size(); ++i) state[i] = from_[i] + at * (to_[i] - from_[i]);
  }

  void place(double at) {
    if (std::exchange(placed_at_, at) == at) return;
    state_.resize(from_.size());
    write_state(at, state_.data());
    model_.forward_kinematics(state_, poses_);
  }

  void poll_stop() {
    if (++steps_ % 128 == 0) context_.throw_if_stopped();
  }

  const Model& model_;
  StateView from_;
  StateView to_;
  double radius_;
  Context context_;
  Sweep sweep_;
  Margins margins_;
  /// These are empty for a motion that has no radius.
  Margins strays_;
  std::size_t slices_ = 1;
  double slice_ = 1;
  std::deque<Interval> candidates_;
  /// Each pair's last interval, which the next slice may extend.
  std::map<Pair, Interval*> latest_;
  std::map<Pair, double> finer_tolerances_;
  State state_;
  std::vector<Transform> poses_;
  double placed_at_ = -1;
  std::size_t steps_ = 0;
};

}  // namespace

std::optional<double> find_contact(const Model& model, const Prefilter* prefilter, StateView from,
                                   StateView to, double radius, Context context) {
  if ((model.groups.empty() && model.obstacles.empty()) ||
      (radius == 0 && std::ranges::equal(from, to)))
    return std::nullopt;
  // Always prove in the same direction, so that a motion and its reverse get the same answer.
  if (std::ranges::lexicographical_compare(to, from)) {
    const auto contact = find_contact(model, prefilter, to, from, radius, context);
    return contact ? std::optional(1 - *contact) : std::nullopt;
  }
  ConservativeAdvancement proof(model, from, to, radius, context);
  if (prefilter == nullptr) {
    proof.broad_phase_by_frames();
  } else if (const auto contact = proof.broad_phase(*prefilter)) {
    return contact;
  }
  return proof.narrow_phase();
}

}  // namespace vernier::collision
