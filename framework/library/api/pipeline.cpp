// Pipeline and Simulation are thin layers over a runner.
#include <vernier/host/pipeline.hpp>

#include "api/modes.hpp"
#include "io/input.hpp"
#include "output/writer.hpp"
#include "query/change_table.hpp"
#include "query/source.hpp"
#include "record/last_query.hpp"
#include "run/blocked_time.hpp"
#include "run/last_end.hpp"
#include "run/motion_call.hpp"
#include "scene_world/pose_goals.hpp"
#include "world/standalone_checker.hpp"

namespace vernier::host {
namespace {

std::vector<Query> queries_of(std::vector<QueryRecord> records) {
  std::vector<Query> queries;
  queries.reserve(records.size());
  for (QueryRecord& record : records) queries.push_back(std::move(record.query));
  return queries;
}

}  // namespace

/// A QuerySequence is a runner whose queries may go on from one another.
struct QuerySequence {
  QuerySequence(Mode mode, const Config& config, Log log, const std::atomic<bool>* interrupt) {
    CheckedConfig checked(config);
    const bool records = mode == Mode::plan && CheckedConfig::asks_for_recording(config);
    const auto recorder = records ? std::make_shared<Recorder>(checked) : nullptr;
    if (recorder) checked.set_inputs(recorder);
    runner = make_runner(mode, std::move(checked), {.log = std::move(log), .interrupt = interrupt});
    space = runner->world().space();
    if (recorder) last_query.emplace(recorder, runner->own_world());
  }

  Result run(const Query& given) {
    const std::optional<Query> with_start = last_end.with_start(given);
    const Query& query = with_start ? *with_start : given;
    if (last_query) last_query->before_query();
    Result result = runner->run(query, {});
    if (last_query) last_query->after_query(query, result, runner->has_made_changes());
    last_end.note(query, result, runner->has_made_changes());
    return result;
  }

  void save(const std::string& path, const Query& given, const Result& result) const {
    const Query query = last_end.with_start(given).value_or(given);
    runner->protect_inputs({path});
    const auto writer = open_writer(path, runner->hooks().log);
    if (writer->wants_trace() && result.status != Status::invalid_query) runner->prepare(query);
    writer->add(query, result, *runner);
    writer->finish(*runner);
  }

  /// Returns the world for a state, which may set joints that are not planned for.
  const World& world_at(const Endpoint& state) const {
    runner->prepare({state, state});
    return runner->world();
  }

  std::unique_ptr<LocalRunner> runner;
  /// This is a copy, since the runner's world is that of the last query.
  Space space;
  LastEnd last_end;
  /// It is set if the config asks for recording.
  std::optional<LastQuery> last_query;
};

struct Pipeline::Parts : QuerySequence {
  using QuerySequence::QuerySequence;
};

Pipeline::Pipeline(const Config& config, Log log)
    : parts_(std::make_unique<Parts>(Mode::plan, config, std::move(log), nullptr)) {}
Pipeline::Pipeline(const Config& config, Log log, const std::atomic<bool>& interrupt)
    : parts_(std::make_unique<Parts>(Mode::plan, config, std::move(log), &interrupt)) {}
Pipeline::Pipeline(Pipeline&&) noexcept = default;
Pipeline& Pipeline::operator=(Pipeline&&) noexcept = default;
Pipeline::~Pipeline() = default;

Result Pipeline::plan(const Query& query) { return parts_->run(query); }
void Pipeline::cancel() noexcept { parts_->runner->cancel(); }
void Pipeline::stop() noexcept { parts_->runner->stop(); }
const Space& Pipeline::space() const { return parts_->space; }
const Endpoint& Pipeline::last_end() const { return parts_->last_end.get(); }
void Pipeline::update(std::span<const float> costs) { parts_->runner->replace_costs(costs); }
void Pipeline::update(const CostGrid& window) { parts_->runner->paste(window); }
void Pipeline::change(const Change& change) { make_changes({.changes = {change}}); }

void Pipeline::change_scene(std::vector<SceneChange> changes, const Endpoint& at) {
  make_changes({.start = at, .scene_changes = std::move(changes)});
}

void Pipeline::make_changes(const Query& query) {
  Query changes = changes_of(query);
  if (is_absent(changes.start)) changes.start = last_end();
  parts_->runner->change(changes);
  if (parts_->last_query) parts_->last_query->after_changes(changes);
  // A scene's checker catches up now, so that the next query does not pay for the changes.
  if (changes.changes.empty()) parts_->runner->prepare(changes);
}

std::vector<Query> Pipeline::queries() const {
  return queries_of(config_queries(parts_->runner->config().root()));
}

std::vector<Query> Pipeline::queries(const std::string& path) const {
  QueryFiles files(parts_->runner->config(), parts_->runner->hooks());
  return queries_of(files.read_all(resolve_path(path, ".")));
}

void Pipeline::save(const std::string& path, const Query& query, const Result& result) {
  parts_->save(path, query, result);
}

void Pipeline::record(const std::string& path) {
  if (!parts_->last_query) {
    throw InputError(
        "this pipeline keeps nothing to record; make it from `config.with_recording()`, or in "
        "Python with recording=True");
  }
  parts_->runner->protect_inputs({path});
  parts_->last_query->save(path);
}

const Grid* Pipeline::grid() const { return parts_->runner->own_world().grid(); }

void Pipeline::ask_checker(const std::function<void(const Checker&, Context)>& ask) {
  // The scene may have changed since the checker last looked, even in a failed query.
  const World& world = parts_->world_at({});
  CallContext call(parts_->runner->hooks());
  call.invoke(world.checker_title(), [&] { ask(StandaloneChecker(world), call.context()); });
}

std::vector<NearPair> Pipeline::nearest_pairs(States states, const DistanceRequest& request) {
  const World& world = parts_->world_at({});
  const auto distances = world.dependencies().checker.find<Distances>();
  if (!distances)
    throw Error(Status::invalid_query, world.checker_title() + " offers no distances");
  CallContext call(parts_->runner->hooks());
  return call.invoke(world.checker_title(),
                     [&] { return distances->nearest_pairs(states, request, call.context()); });
}

std::optional<double> Pipeline::first_blocked_time(const Path& trajectory, double from) {
  CallContext call(parts_->runner->hooks());
  return host::first_blocked_time(trajectory, from, parts_->world_at({}), call);
}

Assembly Pipeline::links() {
  Assembly links{parts_->world_at({}).require_arm().links()};
  for (Body& link : links.bodies) link.shapes.clear();
  return links;
}

LinkPose Pipeline::forward_kinematics(const Endpoint& state, const std::string& link) {
  const ToolArm& arm = parts_->world_at(state).require_arm();
  return arm.named_pose(arm.link_named(link), resolve_state(state, End::start, arm.space()));
}

std::vector<State> Pipeline::inverse_kinematics(const PoseGoals& poses, const Endpoint& near,
                                                std::size_t most) {
  const World& world = parts_->world_at(near);
  CallContext call(parts_->runner->hooks(), parts_->runner->seed());
  std::vector<PoseRegion> regions = regions_of(poses, world.require_arm(), call.context());
  return sample_states(std::move(regions), resolve_state(near, End::start, world.space()), most,
                       world, call);
}

struct Simulation::Parts : QuerySequence {
  using QuerySequence::QuerySequence;
};

Simulation::Simulation(const Config& config, Log log)
    : parts_(std::make_unique<Parts>(Mode::drive, config, std::move(log), nullptr)) {}
Simulation::Simulation(const Config& config, Log log, const std::atomic<bool>& interrupt)
    : parts_(std::make_unique<Parts>(Mode::drive, config, std::move(log), &interrupt)) {}
Simulation::Simulation(Simulation&&) noexcept = default;
Simulation& Simulation::operator=(Simulation&&) noexcept = default;
Simulation::~Simulation() = default;

Result Simulation::drive(const Query& query) { return parts_->run(query); }
void Simulation::cancel() noexcept { parts_->runner->cancel(); }
const Space& Simulation::space() const { return parts_->space; }
const Endpoint& Simulation::last_end() const { return parts_->last_end.get(); }

void Simulation::save(const std::string& path, const Query& query, const Result& result) {
  parts_->save(path, query, result);
}

std::vector<Query> read_queries(const std::string& path) {
  return queries_of(QueryFiles().read_all(resolve_path(path, ".")));
}

}  // namespace vernier::host
