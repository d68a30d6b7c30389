#include <vernier/plugin.hpp>

#include "checkers/fcl/explanation.hpp"
#include "checkers/fcl/fcl_world.hpp"
#include "checkers/fcl/motion_proof.hpp"

namespace vernier::collision {
namespace {

Model load_model(const Setup& setup) {
  const auto robot = setup.robot().find<Geometry>();
  const auto scene = setup.map().find<Geometry>();
  const std::string where = setup.parameters().where();
  if (!robot || !scene) throw InputError(where + ": fcl needs a 3-D scene and a robot with links");
  return {robot->assembly(), scene->assembly(), setup.space().dimension(),
          Padding::read(setup, robot->assembly(), scene->assembly()), where};
}

class FclChecker final : public Checker {
 public:
  static void describe(Description& about) {
    about.name = "fcl";
    about.summary = "Checks an arm against itself and a 3-D scene, and proves its motions free";
    about.needs_scene = true;
    about.pads_links = true;
    Padding::declare(about);
    about.boolean("prefilter", true,
                  "Settle most states with sphere trees, several at once. False gives plain FCL, "
                  "which is slower and agrees up to its own tolerance");
  }

  explicit FclChecker(const Setup& setup)
      : space_(setup.space()),
        model_(load_model(setup)),
        fixed_contact_(explain_fixed_contact(model_)) {
    if (setup["prefilter"].boolean()) {
      prefilter_ = std::make_unique<Prefilter>(model_);
    } else {
      plain_ = std::make_unique<FclWorld>(model_);
    }
  }

  std::size_t first_blocked(States states, Context context) const override {
    if (fixed_contact_ || states.count == 0) return 0;
    const double* const end = states.values + states.count * states.dimension;
    const double* const bad = std::find_if(states.values, end, [](double x) { return !sane(x); });
    if (bad != end) states.count = static_cast<std::size_t>(bad - states.values) / states.dimension;

    BroadPhaseResult result;
    for (std::size_t first = 0; first < states.count; first += BroadPhaseResult::most_states) {
      if (first % 256 == 128) context.throw_if_stopped();
      const States batch{states.values + first * states.dimension,
                         std::min(BroadPhaseResult::most_states, states.count - first),
                         states.dimension};
      const std::size_t index =
          plain_ ? plain_->first_blocked(batch) : first_colliding(batch, result);
      if (index < batch.count) return first + index;
    }
    return states.count;
  }

  std::optional<Contact> check_path(States path, Context context) const override {
    if (path.count == 0) return std::nullopt;
    const std::size_t blocked = first_blocked(path, context);
    for (std::size_t i = 0; i + 1 < blocked; ++i) {
      if (i % 16 == 15) context.throw_if_stopped();
      const auto at = find_contact(model_, prefilter_.get(), path[i], path[i + 1], context);
      if (at) return Contact{i, *at};
    }
    if (blocked == path.count) return std::nullopt;
    return blocked == 0 ? Contact{0, 0} : Contact{blocked - 1, 1};
  }

  std::string why_blocked(StateView state, Context /*context*/) const override {
    if (fixed_contact_) return *fixed_contact_;
    if (!std::ranges::all_of(state, sane)) return "has a value that no joint can take";
    return explain_state(model_, space_, state);
  }

 private:
  /// Rejects NaN, and joint values so large that their rounding error rivals the contact tolerance.
  static bool sane(double value) { return std::abs(value) < 1e8; }

  /// The index of the first state in a batch that collides, or their count. Runs the broad phase,
  /// and then the narrow phase on its candidate pairs. `result` is scratch space.
  std::size_t first_colliding(States batch, BroadPhaseResult& result) const {
    prefilter_->broad_phase(batch, {}, result);
    std::vector<Transform> poses;
    for (std::size_t i = 0; i < result.first_hit; ++i) {
      poses.clear();
      for (const auto& [index, states] : result.candidates) {
        if ((states >> i & 1) == 0) continue;
        if (poses.empty()) model_.forward_kinematics(batch[i], poses);
        const Pair& pair = model_.pairs[index];
        if (collide(model_.placement(pair, poses), model_.padding(pair))) return i;
      }
    }
    return result.first_hit;
  }

  Space space_;
  Model model_;
  std::optional<std::string> fixed_contact_;
  std::unique_ptr<Prefilter> prefilter_;
  std::unique_ptr<FclWorld> plain_;
};

}  // namespace
}  // namespace vernier::collision

VERNIER_PLUGIN(vernier::collision::FclChecker)
