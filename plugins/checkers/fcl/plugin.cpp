#include <numeric>
#include <vernier/plugin.hpp>
#include <vernier/trajectory.hpp>

#include "checkers/fcl/explanation.hpp"
#include "checkers/fcl/fcl_world.hpp"
#include "checkers/fcl/model_editor.hpp"
#include "checkers/fcl/motion_proof.hpp"
#include "checkers/fcl/proved_motions.hpp"
#include "checkers/fcl/resting.hpp"

namespace vernier::collision {
namespace {

class FclChecker final : public Checker, public Screen, public TubeChecker, public RestingContacts {
 public:
  static void describe(Description& about) {
    about.name = "fcl";
    about.summary = "Checks an arm against itself and a 3-D scene, and proves its motions free";
    about.needs_scene = true;
    about.pads_links = true;
    about.follows_scene = true;
    Padding::declare(about);
    about.boolean("prefilter", true,
                  "Settle most states with sphere trees, several at once. False gives plain FCL, "
                  "which is slower and agrees up to its own tolerance");
  }

  explicit FclChecker(const Setup& setup)
      : space_(setup.space()),
        scene_(setup.map().find<ChangingScene>()),
        has_prefilter_(setup["prefilter"].boolean()) {
    const auto robot = setup.robot().find<Geometry>();
    const std::string where = setup.parameters().where();
    if (!robot || !scene_)
      throw InputError(where + ": fcl needs a 3-D scene and a robot with links");
    const ChangedObjects all = scene_->changes(0);
    editor_ = std::make_unique<ModelEditor>(
        robot->assembly(), space_.dimension(),
        Padding::read(setup, robot->assembly(), all.objects.empty()), has_prefilter_, where);
    follow(all, setup.context());
  }

  void update(Context context) override {
    forget();
    if (scene_->revision() != revision_) follow(scene_->changes(revision_), context);
  }

  bool excuse(StateView state, bool is_start, Context /*context*/) override {
    if (std::ranges::all_of(state, sane)) add_rests(editor_->model(), state, is_start);
    return !model().rests.empty();
  }

  void forget() override {
    if (!model().rests.empty()) proved_.clear();
    editor_->model().rests.clear();
  }

  std::size_t first_blocked(States states, Context context) const override {
    return find_hit(states, {}, context);
  }

  std::size_t find_suspect(States states, Find which, Context context) const override {
    return find_hit(states, {.takes_hulls_as_solid = true, .stops_at_any_hit = which == Find::any},
                    context);
  }

  std::optional<Contact> check_path(States path, Context context) const override {
    return prove(path, {}, context);
  }

  std::size_t first_unproved(States path, std::span<const double> radii,
                             Context context) const override {
    prove_in_runs(path, radii, context);
    const std::optional<Contact> contact = prove(path, radii, context);
    return contact ? contact->segment : radii.size();
  }

  std::string why_blocked(StateView state, Context /*context*/) const override {
    if (const Pair* pair = fixed_contact()) return explain_fixed_contact(model(), *pair);
    if (!std::ranges::all_of(state, sane)) return "has a value that no joint can take";
    return explain_state(model(), space_, state);
  }

 private:
  /// Rejects NaN, and joint values so large that their rounding error rivals the contact tolerance.
  static bool sane(double value) { return std::abs(value) < 1e8; }

  /// The number of states before the first that has such a value.
  static std::size_t count_sane(States states) {
    const std::span values(states.values, states.count * states.dimension);
    // One sum has no branches, and nearly always settles it.
    const auto size = [](double value) { return std::abs(value); };
    if (sane(std::transform_reduce(values.begin(), values.end(), 0.0, std::plus(), size)))
      return states.count;
    return static_cast<std::size_t>(std::ranges::find_if_not(values, sane) - values.begin()) /
           states.dimension;
  }

  const Model& model() const { return editor_->model(); }

  void follow(const ChangedObjects& changed, Context context) {
    proved_.clear();
    editor_->apply(changed, base::CancelCheck(context));
    revision_ = scene_->revision();
    if (has_prefilter_) {
      prefilter_ = std::make_unique<Prefilter>(model());
    } else {
      plain_ = std::make_unique<FclWorld>(model(), plain_.get());
    }
  }

  /// A trajectory's steps are short, and a proof has a cost however short its motion is. So this
  /// tries one tube around each few steps, and remembers the steps that it has so proved.
  void prove_in_runs(States path, std::span<const double> radii, Context context) const {
    constexpr std::size_t longest_run = 32;
    // In radians or metres. A wider tube would often meet an obstacle that the steps miss.
    constexpr double widest = 5e-4;
    for (std::size_t first = 0, count = 1; first < radii.size(); first += count) {
      count = 1;
      if (proved_.contains(path[first], path[first + 1], radii[first])) continue;
      double radius = 0;
      for (std::size_t more = 2; more <= std::min(longest_run, radii.size() - first); more *= 2) {
        double stray = 0;
        for (std::size_t i = first + 1; i < first + more; ++i)
          stray = std::max(stray, tube_radius_for(path[i], path[first], path[first + more]));
        stray += std::ranges::max(radii.subspan(first, more));
        if (!(stray <= widest)) break;
        count = more;
        radius = stray;
      }
      if (count == 1) continue;
      const States steps{path[first].data(), count + 1, path.dimension};
      Path chord;
      chord.add(steps[0]);
      chord.add(steps[count]);
      if (count_sane(steps) < steps.count || prove(chord.states(), {&radius, 1}, context)) continue;
      for (std::size_t i = 0; i < count; ++i) proved_.add(steps[i], steps[i + 1], radii[first + i]);
    }
  }

  /// Proves the tubes around a path's motions, or with no radii the motions alone.
  std::optional<Contact> prove(States path, std::span<const double> radii, Context context) const {
    const auto radius = [&](std::size_t i) { return radii.empty() ? 0 : radii[i]; };
    const auto is_known = [&](std::size_t i) {
      return proved_.contains(path[i], path[i + 1], radius(i));
    };
    // The ends of a remembered motion are known to be free. A path of one state has no motion, and
    // must still be tested.
    std::size_t known = 0;
    while (known + 1 < path.count && is_known(known)) ++known;
    if (path.count == 0 || (known > 0 && known + 1 == path.count)) return std::nullopt;

    const std::size_t blocked =
        known + first_blocked({path[known].data(), path.count - known, path.dimension}, context);
    for (std::size_t i = known; i + 1 < blocked; ++i) {
      if (i % 16 == 15) context.throw_if_stopped();
      if (is_known(i)) continue;
      if (!sane(radius(i))) return Contact{i, 0};
      const auto at =
          find_contact(model(), prefilter_.get(), path[i], path[i + 1], radius(i), context);
      if (at) return Contact{i, *at};
      proved_.add(path[i], path[i + 1], radius(i));
    }
    if (blocked == path.count) return std::nullopt;
    return blocked == 0 ? Contact{0, 0} : Contact{blocked - 1, 1};
  }

  /// One that is not excused, or null.
  const Pair* fixed_contact() const {
    for (const Pair& pair : model().fixed_contacts) {
      if (!has_rest(model(), pair)) return &pair;
    }
    return nullptr;
  }

  /// The index of a state that the options count as a hit, or their count.
  std::size_t find_hit(States states, const BroadPhaseOptions& options, Context context) const {
    if (fixed_contact() != nullptr || states.count == 0) return 0;
    states.count = count_sane(states);

    BroadPhaseResult result;
    const std::size_t lanes = Prefilter::lanes();
    for (std::size_t first = 0; first < states.count; first += lanes) {
      if (first % 256 == 128) context.throw_if_stopped();
      const States batch{states.values + first * states.dimension,
                         std::min(lanes, states.count - first), states.dimension};
      const std::size_t index =
          plain_ ? plain_->first_blocked(batch) : hit_in_batch(batch, options, result);
      if (index < batch.count) return first + index;
    }
    return states.count;
  }

  /// The same for one batch. Runs the broad phase, and then the narrow phase on its candidate
  /// pairs. `result` is scratch space.
  std::size_t hit_in_batch(States batch, const BroadPhaseOptions& options,
                           BroadPhaseResult& result) const {
    prefilter_->broad_phase(batch, options, result);
    if (options.stops_at_any_hit && result.first_hit < batch.count) return result.first_hit;
    std::vector<Transform> poses;
    for (std::size_t i = 0; i < result.first_hit; ++i) {
      poses.clear();
      for (const auto& [pair, states] : result.candidates) {
        if ((states >> i & 1) == 0) continue;
        if (poses.empty()) model().forward_kinematics(batch[i], poses);
        if (is_blocked(model(), pair, poses)) return i;
      }
    }
    return result.first_hit;
  }

  Space space_;
  std::shared_ptr<const ChangingScene> scene_;
  bool has_prefilter_;
  std::unique_ptr<ModelEditor> editor_;
  /// The scene's, when the model last caught up with it.
  std::uint64_t revision_ = 0;
  std::unique_ptr<Prefilter> prefilter_;
  std::unique_ptr<FclWorld> plain_;
  /// They hold until the scene changes, or an excused contact is withdrawn.
  mutable ProvedMotions proved_;
};

}  // namespace
}  // namespace vernier::collision

VERNIER_PLUGIN(vernier::collision::FclChecker)
