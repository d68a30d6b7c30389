#include "run/planning.hpp"

#include <fmt/core.h>

#include "query/moveit_request.hpp"

namespace vernier::host {
namespace {

class Planning final : public LocalRunner {
 public:
  Planning(CheckedConfig config, Hooks hooks) : LocalRunner(std::move(config), std::move(hooks)) {
    const Plugin& planner = *planner_config_.planner->plugin;
    if (!planner.offers(VERNIER_PLANNER_ID) && planner.offers(VERNIER_NAVIGATOR_ID)) {
      throw InputError(
          fmt::format("{}: {} steers by a sensor and never sees the map; run it with "
                      "`vernier drive`",
                      planner_config_.planner->where, planner.title()));
    }
    set_up(
        [&](CallContext& call) { chain_ = &own_chain_.emplace(planner_config_, world(), call); });
  }

 private:
  void prepare_planner(const Query& query, const std::shared_ptr<World>& variant,
                       CallContext& call) override {
    chain_ = &*own_chain_;
    if (variant) {
      if (variant != chained_variant_ || !variant_chain_) {
        variant_chain_.reset();
        chained_variant_ = variant;
        variant_chain_.emplace(planner_config_, *variant, call);
      }
      chain_ = &*variant_chain_;
    }
    chain_->scale_limits(query.request ? query.request->velocity_scale : 0,
                         query.request ? query.request->acceleration_scale : 0);
  }

  void solve(const Endpoints& ends, CallContext& call, Result& result) override {
    result.path = chain_->run(ends, call);
    result.stages = chain_->steps();
  }

  /// For the config's own world, and for the last variant of it.
  std::optional<PlannerChain> own_chain_;
  std::shared_ptr<World> chained_variant_;
  std::optional<PlannerChain> variant_chain_;
  /// The one for the present query.
  PlannerChain* chain_ = nullptr;
};

}  // namespace

std::unique_ptr<LocalRunner> make_planning(CheckedConfig config, Hooks hooks) {
  return std::make_unique<Planning>(std::move(config), std::move(hooks));
}

}  // namespace vernier::host
