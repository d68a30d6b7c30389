// These functions read queries and save results without a pipeline.
#include <fmt/format.h>

#include <vernier/host/query.hpp>

#include "output/writer.hpp"
#include "query/query_table.hpp"
#include "query/serialisation.hpp"

namespace vernier::host {
namespace {

void copy_value(const vernier_value& value, ConfigNode& node) {
  using enum ConfigNode::Type;
  node.key = value.key;
  node.where = value.where;
  node.number = value.number;
  if (value.type == VERNIER_TYPE_BOOLEAN || value.type == VERNIER_TYPE_REAL) {
    node.type = value.type == VERNIER_TYPE_REAL ? real : boolean;
  } else if (value.type == VERNIER_TYPE_INTEGER) {
    node.type = integer;
    node.digits = *value.text != '\0' ? value.text : fmt::format("{:.0f}", value.number);
  } else if (value.type == VERNIER_TYPE_LIST || value.type == VERNIER_TYPE_TABLE) {
    node.type = value.type == VERNIER_TYPE_LIST ? list : table;
    node.items.resize(value.count);
    for (std::size_t i = 0; i < value.count; ++i) copy_value(*value.items[i], node.items[i]);
  } else {
    node.type = text;
    node.text = value.count > 0 ? std::string(value.text, value.count) : value.text;
    node.directories = {"."};
  }
}

/// Only the writers that show the map ask their runner anything.
class NoRunner final : public Runner {
 public:
  Result run(const Query& /*query*/, std::optional<std::uint64_t> /*seed*/) override { refuse(); }
  Result blank_result() override { refuse(); }
  const World& world() override { refuse(); }
  std::string caution() override { refuse(); }
  const Trace& trace() const override { refuse(); }
  bool has_made_changes() const override { refuse(); }
  void visit_steps(const Query& /*job*/, const Result& /*result*/,
                   const StepVisitor& /*visit*/) override {
    refuse();
  }

 private:
  [[noreturn]] static void refuse() {
    throw Error(Status::invalid_query, "this format shows the map; call Pipeline::save");
  }
};

}  // namespace

Query query_from_table(Value table, std::vector<std::vector<float>> clouds) {
  ConfigNode node{.directories = {"."}};
  copy_value(*table.raw(), node);
  Query query = read_query(node);
  auto cloud = clouds.begin();
  const auto take_clouds = [&](Query& each) {
    for (SceneChange& change : each.scene_changes) {
      if (change.points && cloud != clouds.end())
        change.points = SceneChange::add_cloud("", std::move(*cloud++)).points;
    }
  };
  take_clouds(query);
  std::ranges::for_each(query.steps, take_clouds);
  return query;
}

Query query_from_json(std::string_view text) { return query_from_json(text, Limits()); }

void save_result(const std::string& path, const Query& query, const Result& result) {
  NoRunner runner;
  const auto writer = open_writer(path, {});
  writer->add(query, result, runner);
  writer->finish(runner);
}

}  // namespace vernier::host
