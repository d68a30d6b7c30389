#include "checkers/fcl/motion_proof.hpp"

#include <bit>
#include <deque>
#include <map>

#include "checkers/fcl/sweep.hpp"

namespace vernier::collision {
namespace {

class Proof {
 public:
  Proof(const Model& model, StateView from, StateView to, Context context)
      : model_(model),
        from_(from),
        to_(to),
        context_(context),
        sweep_(model, from, to),
        travel_(sweep_.top_speeds()),
        latest_(model.pairs.size()) {}

  /// Clears slices by sphere trees. Returns a sure contact, if it comes across one.
  std::optional<double> screen(const Prefilter& prefilter) {
    constexpr std::size_t batch = Screening::most_states;
    cut(model_.reach / 40, batch);
    std::vector<double> margins = travel_;
    for (double& margin : margins) margin *= slice_ / 2;
    std::vector<double> states(batch * from_.size());
    Screening screening;
    for (std::size_t first = 0; first < slices_; first += batch) {
      keep_time();
      for (std::size_t i = 0; i < batch; ++i)
        write_state(middle(first + i), &states[i * from_.size()]);
      prefilter.screen({states.data(), batch, from_.size()}, margins, screening);
      if (screening.first_hit < batch) return middle(first + screening.first_hit);
      for (const auto& [pair, lanes] : screening.doubts) {
        for (std::uint32_t rest = lanes; rest != 0; rest &= rest - 1) {
          doubt(pair, first + static_cast<std::size_t>(std::countr_zero(rest)));
        }
      }
    }
    return std::nullopt;
  }

  /// Clears slices by one bounding sphere for each frame.
  void screen_roughly() {
    cut(model_.reach / 4, 1);
    for (std::size_t slice = 0; slice < slices_; ++slice) {
      keep_time();
      place(middle(slice));
      for (std::size_t i = 0; i < model_.bundles.size(); ++i) {
        const Bundle& bundle = model_.bundles[i];
        const Part& other = model_.parts[bundle.b];
        const Ball& ball = model_.frames[bundle.frame].bounds;
        const Vector3 centre =
            (poses_[other.frame] * other.pose).inverse() * (poses_[bundle.frame] * ball.centre);
        const double reach = ball.radius + bundle.padding + travel_[i] * slice_ / 2;
        if (other.solid.box().distance(centre) > reach + contact_tolerance) continue;
        for (auto pair = bundle.first_pair; pair < bundle.last_pair; ++pair) doubt(pair, slice);
      }
    }
  }

  /// Takes the stretches breadth first, so that a collision is met well inside, not crept up on.
  std::optional<double> settle_doubts() {
    for (; !doubts_.empty(); doubts_.pop_front()) {
      keep_time();
      const auto [index, begin, end] = doubts_.front();
      const Pair& pair = model_.pairs[index];
      const double at = (begin + end) / 2;
      const double needed = (end - begin) / 2;
      place(at);
      const auto [a, b] = sweep_.movements(pair, poses_);
      const auto finer = finer_tolerances_.find(index);
      const double tolerance = finer == finer_tolerances_.end() ? contact_tolerance : finer->second;
      const double cleared =
          time_apart(model_.placement(pair, poses_), a, b, model_.padding(pair), tolerance, needed);
      if (cleared >= needed) continue;
      if (at + cleared == at) {
        if (tolerance < contact_tolerance || !refine_tolerance(index)) return at;
        doubts_.push_back({index, begin, end});
        continue;
      }
      doubts_.push_back({index, begin, at - cleared});
      doubts_.push_back({index, at + cleared, end});
    }
    return std::nullopt;
  }

 private:
  /// A part of the motion in which a pair has yet to be cleared.
  struct Stretch {
    std::uint32_t pair;
    double begin;
    double end;
  };

  /// A pair that is nearer than the contact tolerance at an end could never be proved apart. Its
  /// gap there becomes its tolerance, so that a motion may leave that end but not come much nearer.
  bool refine_tolerance(std::uint32_t index) {
    // In metres. Below it, rounding in the poses of the links could hide a contact.
    constexpr double finest = 1e-10;
    const Pair& pair = model_.pairs[index];
    double least = contact_tolerance;
    for (const double end : {0.0, 1.0}) {
      place(end);
      least = clearance(model_.placement(pair, poses_), model_.padding(pair), least);
      if (least < finest) return false;
    }
    finer_tolerances_[index] = least;
    return least < contact_tolerance;
  }

  /// Picks a multiple of slices in which nothing travels much farther than `length`.
  void cut(double length, std::size_t multiple) {
    constexpr double most_groups = 1024;
    const double groups = std::ranges::max(travel_) / (length * static_cast<double>(multiple));
    slices_ = multiple * (1 + static_cast<std::size_t>(std::min(most_groups, groups)));
    slice_ = 1 / static_cast<double>(slices_);
  }

  double start(std::size_t slice) const { return static_cast<double>(slice) * slice_; }
  double middle(std::size_t slice) const { return start(slice) + slice_ / 2; }

  void doubt(std::uint32_t pair, std::size_t slice) {
    Stretch*& latest = latest_[pair];
    if (latest == nullptr || latest->end != start(slice)) {
      latest = &doubts_.emplace_back(Stretch{pair, start(slice), 0});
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
    model_.place(state_, poses_);
  }

  void keep_time() {
    if (++steps_ % 128 == 0) context_.throw_if_stopped();
  }

  const Model& model_;
  StateView from_;
  StateView to_;
  Context context_;
  Sweep sweep_;
  /// For each bundle.
  std::vector<double> travel_;
  std::size_t slices_ = 1;
  double slice_ = 1;
  std::deque<Stretch> doubts_;
  /// Each pair's last stretch, which the next slice may extend.
  std::vector<Stretch*> latest_;
  std::map<std::uint32_t, double> finer_tolerances_;
  State state_;
  std::vector<Transform> poses_;
  double placed_at_ = -1;
  std::size_t steps_ = 0;
};

}  // namespace

std::optional<double> find_contact(const Model& model, const Prefilter* prefilter, StateView from,
                                   StateView to, Context context) {
  if (model.pairs.empty() || std::ranges::equal(from, to)) return std::nullopt;
  // Both directions take the very same steps, so they cannot disagree.
  if (std::ranges::lexicographical_compare(to, from)) {
    const auto contact = find_contact(model, prefilter, to, from, context);
    return contact ? std::optional(1 - *contact) : std::nullopt;
  }
  Proof proof(model, from, to, context);
  if (prefilter == nullptr) {
    proof.screen_roughly();
  } else if (const auto contact = proof.screen(*prefilter)) {
    return contact;
  }
  return proof.settle_doubts();
}

}  // namespace vernier::collision
