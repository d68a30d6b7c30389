// The module's entry, and the formats that are pictures.
#include <deque>
#include <utility>
#include <vernier/trajectory.hpp>

#include "map/geojson.hpp"
#include "map/map_view.hpp"
#include "scene/render_model.hpp"
#include "scene/scene_view.hpp"
#include "text/text.hpp"

namespace vernier::host {
namespace {

/// Keeps the latest answers, and draws them all at the end.
class PictureFormat final : public ViewFormat {
 public:
  explicit PictureFormat(std::string extension) : extension_(std::move(extension)) {}

  std::string add(const Query& query, const Result& result, ShownRun& run) override {
    constexpr std::size_t most_shown = 200;
    if (shown_.size() == most_shown) shown_.pop_front();
    Answer& answer = shown_.emplace_back(Answer{query, result});
    // A disc's results name no joints and need no snapshot. With --isolate, asking for the world
    // would load the map a second time.
    if (!result.joints.empty() && run.world().grid == nullptr) {
      if (result.solved() && !query.steps.empty()) answer.steps = step_answers(query, result, run);
      answer.snapshot = answer.steps.empty() ? snapshots_.take(answer, run.world())
                                             : answer.steps.back().snapshot;
    }
    answer.query.scene_changes.clear();
    for (Query& step : answer.query.steps) step.scene_changes.clear();
    ++count_;
    solved_ += result.solved() ? 1 : 0;
    return "";
  }

  std::string finish(ShownRun& run) override {
    const ShownWorld world = run.world();
    const bool is_map = world.grid != nullptr;
    for (Answer& answer : shown_) {
      if (!is_map && !answer.snapshot) answer.snapshot = snapshots_.take(answer, world);
    }
    const Subject subject{run.trace(), {shown_.begin(), shown_.end()}, count_, solved_};
    if (extension_ == ".html") return (is_map ? map_viewer : scene_viewer)(world, subject);
    const Picture picture = compose(subject, (is_map ? draw_map : draw_scene)(world, subject));
    return extension_ == ".svg" ? to_svg(picture) : to_png(picture);
  }

 private:
  /// Splits a solved job into its steps, each with a snapshot of the scene that it was planned in.
  std::vector<Answer> step_answers(const Query& job, const Result& result, ShownRun& run) {
    std::vector<Answer> answers;
    std::size_t first = 0;
    run.visit_steps(job, result, [&](const Query& step, const ShownWorld& world) {
      const StepResult& done = result.steps.at(answers.size());
      Answer& answer = answers.emplace_back(Answer{step, {}});
      for (const auto& [kind, begin, end, speed] : result.stretches) {
        if (begin >= first && end <= done.end)
          answer.result.stretches.push_back({kind, begin - first, end - first, speed});
      }
      answer.result.path = states_between(result.path, std::exchange(first, done.end), done.end);
      answer.result.goal_index = done.goal_index;
      answer.snapshot = snapshots_.take(answer, world);
      answer.query.scene_changes.clear();
    });
    return answers;
  }

  std::string extension_;
  SnapshotTaker snapshots_;
  std::deque<Answer> shown_;
  std::size_t count_ = 0;
  std::size_t solved_ = 0;
};

}  // namespace

extern "C" [[gnu::visibility("default")]] ViewFormat* vernier_open_view(const std::string& path,
                                                                        const Log& log) {
  const std::string extension = text::extension_of(path);
  if (extension == ".geojson") return open_geojson(path, log).release();
  return new PictureFormat(extension);
}
static_assert(std::is_same_v<decltype(vernier_open_view), OpenView>);

}  // namespace vernier::host
