#include "drive/driving.hpp"

#include <fmt/core.h>

#include "drive/navigating.hpp"
#include "drive/replanning.hpp"

namespace vernier::host {
namespace {

class Driving final : public Runner {
 public:
  Driving(Settings settings, Hooks hooks)
      : Runner(std::move(settings), std::move(hooks)),
        options_(VERNIER_TYPE_TABLE, settings_.root().entry("drive")),
        sensor_choice_(
            registry_.choose(settings_.root().entry("sensor"), "sensor", "range_finder")) {
    check_table(
        settings_.root().entry("drive"), drive_keys(), "[drive]",
        [&](const Setting& slot, const std::string& kind, const Setting*) {
          return registry_.choose(slot, kind);
        },
        options_);
    if (options().has("prior") && options().has("coarsen")) {
      options()["coarsen"].refuse("give either this or `prior`, not both");
    }
    if (!world_.map_choice().plugin->offers(VERNIER_GRID_ID)) {
      throw InputError(fmt::format("{}: a drive needs a map of cells", world_.map_choice().where));
    }
    set_up([&](Call& call) { load(call); });
  }

 private:
  Value options() const { return options_.value(); }
  double option(const char* key, double standard) const {
    return options().has(key) ? options()[key].real() : standard;
  }

  void load(Call& call) {
    sensor_.emplace(*sensor_choice_, environment().surroundings, call);
    const Surroundings blind{&world_.files(), Object(), environment().surroundings.robot};
    if (recipe_.planner->plugin->offers(VERNIER_NAVIGATOR_ID)) {
      navigator_.emplace(*recipe_.planner, blind, call);
      if (!recipe_.stages.empty() || options().has("prior") || options().has("coarsen")) {
        hooks_.warn(navigator_->title() +
                    " steers by scans alone, so stages and priors are not used");
      }
      return;
    }
    if (options().has("prior")) {
      const auto& choice = static_cast<const Checked&>(*options()["prior"].raw());
      const Instance map(choice, Surroundings{&world_.files()}, call);
      const auto grid = map.object().find<Grid>();
      if (!grid) options()["prior"].refuse("it must be a map of cells");
      file_prior_ = resampled_prior(grid->view(), environment().map_grid->frame(), unknown_cost());
    }
    // Making the first trip's planner now reports its faults as faults of the config.
    prepare_trip(call);
  }

  float unknown_cost() {
    return static_cast<float>(option("unknown_cost", environment().map_grid->state().min_cost));
  }

  Prior prior() {
    if (file_prior_) return *file_prior_;
    const Grid& truth = *environment().map_grid;
    if (!options().has("coarsen")) return blank_prior(truth.frame(), unknown_cost());
    return coarsened_prior(truth.view(), static_cast<int>(options()["coarsen"].integer()));
  }

  void prepare_trip(Call& call) {
    prepared_.reset();
    prepared_ = std::make_unique<Replanning>(world_, recipe_, prior(), option("step", 0), call);
    prepared_revision_ = environment().map_grid->state().revision;
  }

  void solve(const Ends& ends, Call& call, Result& result) override {
    Trace* const trace = hooks_.tracing ? &trace_ : nullptr;
    const std::int64_t max_steps = options()["max_steps"].integer();
    if (navigator_) {
      Trip trip(environment(), *sensor_, ends, max_steps, call, result.path, trace);
      navigate(trip, *navigator_, recipe_.time_limit, call);
      return;
    }

    if (!prepared_ || prepared_revision_ != environment().map_grid->state().revision)
      prepare_trip(call);
    const std::unique_ptr<Replanning> replanning = std::move(prepared_);
    // Thousands of searches would bury the picture, so only one more at the end is traced.
    Call untraced(hooks_, call.context().seed(), &cancelled_);
    std::exception_ptr failure;
    try {
      Trip trip(environment(), *sensor_, ends, max_steps, untraced, result.path, trace);
      replanning->drive(trip, untraced);
    } catch (const Error&) {
      failure = std::current_exception();
    }
    if (trace != nullptr) replanning->draw(ends, call);
    call.take_message();
    call.stats() = std::move(untraced.stats());
    if (failure) std::rethrow_exception(failure);
  }

  Checked options_;
  std::shared_ptr<const Checked> sensor_choice_;
  std::optional<Instance> sensor_;
  std::optional<Instance> navigator_;
  std::optional<Prior> file_prior_;
  std::unique_ptr<Replanning> prepared_;
  std::uint64_t prepared_revision_ = 0;
};

}  // namespace

std::unique_ptr<Runner> make_driving(Settings settings, Hooks hooks) {
  return std::make_unique<Driving>(std::move(settings), std::move(hooks));
}

}  // namespace vernier::host
