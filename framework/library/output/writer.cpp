#include "output/writer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <deque>
#include <utility>
#include <vernier/trajectory.hpp>

#include "io/escape.hpp"
#include "io/input.hpp"
#include "io/words.hpp"
#include "picture/picture.hpp"
#include "query/serialisation.hpp"

namespace vernier::host {
namespace {

class JsonLinesWriter final : public Writer {
 public:
  using Writer::Writer;
  void add(const Query& /*query*/, const Result& result, Runner& /*runner*/) override {
    file_.write(to_json(result) + "\n");
  }
};

/// Writes one result as an object, and any other number of them as a list.
class JsonWriter final : public Writer {
 public:
  using Writer::Writer;
  void add(const Query& /*query*/, const Result& result, Runner& /*runner*/) override {
    if (count_ > 0) file_.write((count_ == 1 ? "[\n" : "") + last_ + ",\n");
    last_ = to_json(result);
    ++count_;
  }
  void finish(Runner& /*runner*/) override {
    file_.write(count_ == 0 ? "[]\n" : count_ == 1 ? last_ + "\n" : last_ + "\n]\n");
    file_.commit();
  }

 private:
  std::string last_;
};

/// Writes one row for each state of each path, and one for a query that has no path.
class CsvWriter final : public Writer {
 public:
  using Writer::Writer;

  void add(const Query& /*query*/, const Result& result, Runner& /*runner*/) override {
    ++count_;
    if (count_ == 1) write_header(result);
    const std::string head = fmt::format("{},{},", count_, to_string(result.status));
    const Path& path = result.path;
    const std::string tail = csv_text(result.message) + (has_ids_ ? "," + id_cell(result.id) : "");
    if (path.empty())
      file_.write(head + std::string(dimension_ + (has_directions_ ? 5 : 4), ',') + tail + "\n");
    for (std::size_t i = 0; i < path.size(); ++i) {
      file_.write(fmt::format(
          "{}{},{}{},{},{},{},{}\n", head, fmt::join(path[i], ","),
          has_directions_
              ? fmt::format("{},", i < result.directions.size() ? result.directions[i] : 0)
              : "",
          path.times.empty() ? "" : fmt::to_string(path.times[i]), result.length, result.cost,
          result.time_s, tail));
    }
  }
  void finish(Runner& runner) override {
    if (count_ == 0) write_header(runner.blank_result());
    file_.commit();
  }

 private:
  void write_header(const Result& result) {
    std::vector<std::string> joints = result.joints;
    has_directions_ = joints == std::vector<std::string>{"x", "y", "yaw"} &&
                      (result.path.empty() || !result.directions.empty());
    for (std::string& joint : joints) joint = csv_text(joint);
    if (joints.empty()) joints = {"x", "y"};
    dimension_ = joints.size();
    has_ids_ = result.id != QueryId();
    file_.write("query,status," + join(joints, ",") + (has_directions_ ? ",direction" : "") +
                ",t,length,cost,time_s,message" + (has_ids_ ? ",id\n" : "\n"));
  }
  static std::string id_cell(const QueryId& id) {
    const auto* text = std::get_if<std::string>(&id);
    return text != nullptr ? csv_text(*text) : id == QueryId() ? "" : to_json(id);
  }

  std::size_t dimension_ = 0;
  bool has_directions_ = false;
  bool has_ids_ = false;
};

/// Splits a solved job into its steps, each with a snapshot of the scene that it was planned in.
std::vector<Answer> step_answers(const Query& job, const Result& result, Runner& runner) {
  std::vector<Answer> answers;
  std::size_t first = 0;
  runner.visit_steps(job, result, [&](const Query& step, const World& world) {
    const StepResult& done = result.steps.at(answers.size());
    Answer& answer = answers.emplace_back(Answer{step, {}});
    for (const auto& [kind, begin, end, speed] : result.stretches) {
      if (begin >= first && end <= done.end)
        answer.result.stretches.push_back({kind, begin - first, end - first, speed});
    }
    answer.result.path = states_between(result.path, std::exchange(first, done.end), done.end);
    answer.result.goal_index = done.goal_index;
    answer.snapshot = world.snapshot(answer);
    answer.query.scene_changes.clear();
  });
  return answers;
}

class PictureWriter final : public Writer {
 public:
  using Render = std::string (*)(const World&, const Subject&);
  PictureWriter(const std::string& path, Render render) : Writer(path), render_(render) {}

  bool wants_trace() const override { return true; }
  void add(const Query& query, const Result& result, Runner& runner) override {
    constexpr std::size_t most_shown = 200;
    if (shown_.size() == most_shown) shown_.pop_front();
    Answer& answer = shown_.emplace_back(Answer{query, result});
    // A disc's results name no joints and need no snapshot. With --isolate, asking for the world
    // would load the map a second time.
    if (!result.joints.empty() && runner.world().grid() == nullptr) {
      if (result.solved() && !query.steps.empty())
        answer.steps = step_answers(query, result, runner);
      answer.snapshot =
          answer.steps.empty() ? runner.world().snapshot(answer) : answer.steps.back().snapshot;
    }
    answer.query.scene_changes.clear();
    for (Query& step : answer.query.steps) step.scene_changes.clear();
    ++count_;
    solved_ += result.solved() ? 1 : 0;
  }
  void finish(Runner& runner) override {
    const World& world = runner.world();
    for (Answer& answer : shown_) {
      if (!answer.snapshot) answer.snapshot = world.snapshot(answer);
    }
    file_.write(render_(world, {runner.trace(), {shown_.begin(), shown_.end()}, count_, solved_}));
    file_.commit();
  }

 private:
  Render render_;
  std::deque<Answer> shown_;
  std::size_t solved_ = 0;
};

std::string render_svg(const World& world, const Subject& subject) {
  return to_svg(compose(subject, world.draw(subject)));
}
std::string render_png(const World& world, const Subject& subject) {
  return to_png(compose(subject, world.draw(subject)));
}
std::string render_html(const World& world, const Subject& subject) {
  return world.to_viewer(subject);
}

}  // namespace

std::unique_ptr<Writer> open_writer(const std::string& path, const Log& log) {
  const std::string type = extension_of(path);
  if (type == ".json") return std::make_unique<JsonWriter>(path);
  if (type == ".jsonl") return std::make_unique<JsonLinesWriter>(path);
  if (type == ".csv") return std::make_unique<CsvWriter>(path);
  if (type == ".geojson") return open_geojson_writer(path, log);
  if (type == ".yaml" || type == ".yml") return open_joint_trajectory_writer(path);
  if (type == ".svg") return std::make_unique<PictureWriter>(path, render_svg);
  if (type == ".png") return std::make_unique<PictureWriter>(path, render_png);
  if (type == ".html") return std::make_unique<PictureWriter>(path, render_html);
  throw InputError(path + ": -o writes .json, .jsonl, .csv, .geojson, .yaml, .svg, .png or .html");
}

}  // namespace vernier::host
