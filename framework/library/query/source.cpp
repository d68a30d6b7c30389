#include "query/source.hpp"

#include <fmt/format.h>

#include <utility>

#include "config/json.hpp"
#include "io/input.hpp"
#include "loader/instance.hpp"
#include "query/moveit_request.hpp"
#include "query/pose_table.hpp"
#include "query/serialisation.hpp"

namespace vernier::host {
namespace {

class ListedQueries final : public QuerySource {
 public:
  explicit ListedQueries(std::vector<QueryRecord> records) : records_(std::move(records)) {}

  std::optional<QueryRecord> next() override {
    if (next_ == records_.size()) return std::nullopt;
    return std::move(records_[next_++]);
  }
  std::optional<std::size_t> total() const override { return records_.size(); }

 private:
  std::vector<QueryRecord> records_;
  std::size_t next_ = 0;
};

QueryRecord record_of(const QueryEntry& entry, const std::string& path) {
  QueryRecord record{.where = entry.line == 0 ? path : fmt::format("{}:{}", path, entry.line)};
  try {
    const bool is_refused = !entry.fault.empty();
    ConfigNode table = parse_json(is_refused && !entry.json.starts_with('{') ? "{}" : entry.json,
                                  record.where, Limits());
    record.query.id = read_id(table);
    if (is_refused) throw InputError(record.where + ": " + entry.fault);
    if (const ConfigNode* size = table.find("map_size")) {
      const std::vector<double> cells = read_numbers(*size, "map_size");
      if (cells.size() != 2) size->refuse("'map_size' must be [width, height]");
      record.map_size = GridPoint{cells[0], cells[1]};
      table.erase("map_size");
    }
    look_for_files_in(directory_of(path), table);
    record.query = query_from_tree(std::move(table));
  } catch (const InputError& error) {
    record.fault = error.what();
  }
  return record;
}

}  // namespace

std::unique_ptr<QuerySource> listed_queries(std::vector<QueryRecord> records) {
  return std::make_unique<ListedQueries>(std::move(records));
}

QueryFiles::QueryFiles(const CheckedConfig& config, Hooks hooks)
    : hooks_(std::move(hooks)),
      limits_(config.limits()),
      registry_(config, [this](const std::string& line) { skipped_.push_back(line); }) {}

std::unique_ptr<QuerySource> QueryFiles::open(const std::string& path) {
  const std::string type = extension_of(path);
  if (type.empty() || type == ".jsonl" || type == ".ndjson")
    return stream_json_lines(path, limits_, hooks_.log);

  std::vector<QueryRecord> records;
  if (const auto entries = run_reader(path)) {
    for (const QueryEntry& entry : *entries) {
      Query& query = records.emplace_back(record_of(entry, path)).query;
      if (!query.request) continue;
      // The warnings about a request are given when it is planned, by whoever plans it.
      auto request = std::make_shared<MoveItRequest>(*query.request);
      request->file = path;
      request->warnings = std::exchange(warnings_, {});
      query.request = std::move(request);
    }
    for (const std::string& warning : warnings_) hooks_.warn(warning);
  } else if (type == ".json") {
    return open_json(path, limits_, hooks_.log);
  } else {
    for (const std::string& warning : warnings_) hooks_.warn(warning);
    throw InputError(path +
                     ": queries must be in a .scen, .csv, .tsv, .jsonl, .json or .yaml file");
  }
  if (records.empty()) throw InputError(path + ": it holds no queries");
  return listed_queries(std::move(records));
}

std::vector<QueryRecord> QueryFiles::read_all(const std::string& path) {
  std::vector<QueryRecord> records;
  for (const auto source = open(path); auto record = source->next();) {
    if (!record->fault.empty()) throw InputError(record->fault);
    records.push_back(std::move(*record));
  }
  return records;
}

std::optional<std::vector<QueryEntry>> QueryFiles::run_reader(const std::string& path) {
  const auto plugin = registry_.query_reader_of(path, extension_of(path) != ".json");
  // A library that was skipped may be the reason why no plugin recognises the file.
  warnings_ = plugin ? std::vector<std::string>() : skipped_;
  if (!plugin) return std::nullopt;

  const Hooks hooks{.log = [this](const std::string& line) { warnings_.push_back(line); },
                    .interrupt = hooks_.interrupt};
  CallContext call(hooks);
  const FileServices files(limits_, std::make_shared<Inputs>());
  const Instance reader(*registry_.with_parameters(plugin, {.where = path}), {&files}, call);
  return call.invoke(reader.title(),
                     [&] { return reader.require<QueryReader>()->read(path, call.context()); });
}

}  // namespace vernier::host
