#include "record/format.hpp"

#include <fmt/format.h>

#include <boost/crc.hpp>
#include <fstream>
#include <iterator>

#include "config/config_node.hpp"
#include "query/moveit_request.hpp"

namespace vernier::host {

std::string checksum_of(const std::string& file) {
  std::ifstream stream(file, std::ios::binary);
  if (!stream) return "";
  const std::string bytes(std::istreambuf_iterator<char>(stream), {});
  boost::crc_32_type crc;
  crc.process_bytes(bytes.data(), bytes.size());
  return fmt::format("{:08x}", crc.checksum());
}

void visit_paths(Query& query, const PathVisitor& visit) {
  const auto visit_resolved = [&](std::string& path) {
    if (!path.empty()) visit(path, std::string(path), true);
  };
  if (query.through) visit_resolved(query.through->file);
  if (query.request) {
    auto request = std::make_shared<MoveItRequest>(*query.request);
    visit_resolved(request->file);
    query.request = std::move(request);
  }
  for (SceneChange& change : query.scene_changes) {
    if (change.operation == SceneChange::Operation::diff) visit_resolved(change.name);
    if (!change.keys) continue;
    auto keys = std::make_shared<ConfigNode>(*change.keys);
    for (ConfigNode& value : keys->items) {
      if (value.type == ConfigNode::Type::text && value.key != "name")
        visit(value.text, value.path(), false);
    }
    change.keys = std::move(keys);
  }
  for (Query& step : query.steps) visit_paths(step, visit);
}

}  // namespace vernier::host
