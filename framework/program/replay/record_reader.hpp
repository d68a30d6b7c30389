// Opens a record, and gives its config and its queries.
#pragma once

#include <fstream>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "api/modes.hpp"
#include "query/source.hpp"
#include "replay/replayed_inputs.hpp"
#include "replay/zip_reader.hpp"

namespace vernier::host {

/// As a source of queries, it unpacks the files of each query just before it gives that query. Each
/// member throws InputError for a record that is damaged or too large.
class RecordReader final : public QuerySource {
 public:
  RecordReader(const std::string& path, const Limits& limits);

  Mode mode() const;
  /// Returns the release of Vernier that made the record.
  std::string release() const { return manifest_.entry("vernier").text; }
  std::vector<PluginVersion> plugins() const;
  /// Returns the recorded config with some assignments of `--set`. Only those can name a plugin's
  /// file.
  CheckedConfig config(const std::vector<std::string>& assignments);

  /// Returns the next of the changes that came before the first query, or nullopt.
  std::optional<Query> next_changes();
  std::optional<QueryRecord> next() override;
  std::optional<std::size_t> total() const override { return total_; }
  /// Returns the recorded result of the query that `next` last gave.
  const Result& recorded_result() const { return recorded_result_; }

 private:
  /// Reads the next event, unless one is waiting. Returns false at the end.
  bool has_event();
  /// Unpacks the waiting event's files, and returns the event.
  ConfigNode take_event();
  Query query_from(const ConfigNode& json) const;
  std::shared_ptr<CostGrid> read_cells(const ConfigNode& keys, const Limits& limits);

  std::string path_;
  Limits limits_;
  ZipReader zip_;
  ConfigNode manifest_;
  std::shared_ptr<ReplayedInputs> inputs_;
  std::ifstream events_;
  std::optional<ConfigNode> waiting_;
  std::size_t total_ = 0;
  Result recorded_result_;
};

}  // namespace vernier::host
