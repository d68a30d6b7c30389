#include <vernier/plugin.hpp>

#include "checkers/fcl/explanation.hpp"
#include "checkers/fcl/model_editor.hpp"
#include "checkers/fcl/near_pairs.hpp"
#include "checkers/fcl/path_proof.hpp"
#include "checkers/fcl/resting.hpp"

namespace vernier::collision {
namespace {

class FclChecker final : public Checker,
                         public Screen,
                         public TubeChecker,
                         public RestingContacts,
                         public Distances {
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
      : space_(setup.space()), scene_(setup.map().find<ChangingScene>()) {
    const bool has_prefilter = setup["prefilter"].boolean();
    const auto robot = setup.robot().find<Geometry>();
    const std::string where = setup.parameters().where();
    if (!robot || !scene_)
      throw InputError(where + ": fcl needs a 3-D scene and a robot with links");
    const ChangedObjects all = scene_->changes(0);
    editor_ = std::make_unique<ModelEditor>(
        robot->assembly(), space_.dimension(),
        Padding::read(setup, robot->assembly(), all.objects.empty()), has_prefilter, where);
    states_.emplace(model(), has_prefilter, proved_);
    paths_.emplace(model(), *states_, proved_);
    follow(all, setup.context());
  }

  void update(Context context) override {
    forget();
    if (scene_->revision() != revision_) follow(scene_->changes(revision_), context);
  }

  bool excuse(StateView state, bool is_start, Context /*context*/) override {
    if (std::ranges::all_of(state, is_sane)) add_rests(editor_->model(), state, is_start);
    return !model().rests.empty();
  }

  void forget() override {
    if (!model().rests.empty()) proved_.clear();
    editor_->model().rests.clear();
  }

  std::size_t first_blocked(States states, Context context) const override {
    return states_->find_hit(states, {}, context);
  }

  std::size_t find_suspect(States states, Find which, Context context) const override {
    return states_->find_hit(
        states, {.takes_hulls_as_solid = true, .stops_at_any_hit = which == Find::any}, context);
  }

  std::optional<Contact> check_path(States path, Context context) const override {
    return paths_->prove(path, {}, context);
  }

  std::size_t first_unproved(States path, std::span<const double> radii,
                             Context context) const override {
    paths_->prove_in_runs(path, radii, context);
    const std::optional<Contact> contact = paths_->prove(path, radii, context);
    return contact ? contact->segment : radii.size();
  }

  std::vector<NearPair> nearest_pairs(States states, const DistanceRequest& request,
                                      Context context) const override {
    return find_near_pairs(model(), states_->prefilter(), states, request, context);
  }

  std::string why_blocked(StateView state, Context /*context*/) const override {
    if (const Pair* pair = states_->fixed_contact()) return explain_fixed_contact(model(), *pair);
    if (!std::ranges::all_of(state, is_sane)) return "has a value that no joint can take";
    return explain_state(model(), space_, state);
  }

 private:
  const Model& model() const { return editor_->model(); }

  void follow(const ChangedObjects& changed, Context context) {
    proved_.clear();
    editor_->apply(changed, base::CancelCheck(context));
    revision_ = scene_->revision();
    states_->follow_model();
  }

  Space space_;
  std::shared_ptr<const ChangingScene> scene_;
  std::unique_ptr<ModelEditor> editor_;
  /// The scene had this revision when the model last caught up with it.
  std::uint64_t revision_ = 0;
  /// This is cleared when the scene changes, and when a resting contact is no longer allowed.
  ProvedMotions proved_;
  std::optional<StateCheck> states_;
  std::optional<PathProof> paths_;
};

}  // namespace
}  // namespace vernier::collision

VERNIER_PLUGIN(vernier::collision::FclChecker)
