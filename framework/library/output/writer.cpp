#include "output/writer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/input.hpp"
#include "io/words.hpp"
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

}  // namespace

std::unique_ptr<Writer> open_writer(const std::string& path, const Log& log) {
  const std::string type = extension_of(path);
  if (type == ".json") return std::make_unique<JsonWriter>(path);
  if (type == ".jsonl") return std::make_unique<JsonLinesWriter>(path);
  if (type == ".csv") return std::make_unique<CsvWriter>(path);
  if (type == ".yaml" || type == ".yml") return open_joint_trajectory_writer(path);
  if (type == ".geojson" || type == ".svg" || type == ".png" || type == ".html")
    return open_view_writer(path, log);
  throw InputError(path + ": -o writes .json, .jsonl, .csv, .geojson, .yaml, .svg, .png or .html");
}

}  // namespace vernier::host
