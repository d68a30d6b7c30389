// Keeps what a program needs to record the last of a long stream of queries.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "record/record_writer.hpp"
#include "record/scene_journal.hpp"
#include "world/world.hpp"

namespace vernier::host {

class LastQuery {
 public:
  /// The world must have been loaded through the recorder, and must outlive this.
  LastQuery(std::shared_ptr<Recorder> recorder, const World& world);

  /// Call these around each query. `query` must have its start.
  void before_query();
  void after_query(Query query, const Result& result, bool has_made_changes);
  /// Takes note of changes that were made without a query.
  void after_changes(Query changes);

  /// Throws InputError if there has been no query, or if the file cannot be written.
  void save(const std::string& path);

 private:
  void copy_cells();

  std::shared_ptr<Recorder> recorder_;
  const World& world_;
  FileCopies setup_files_;
  /// Plugins may keep these files' content from one query to the next.
  std::map<std::string, FileCopy> lasting_files_;

  /// These hold the map or the scene as it was before the last query. There are no cells while the
  /// map is as its files give it.
  std::optional<RecordedCells> cells_;
  std::uint64_t cells_revision_ = 0;
  SceneJournal earlier_changes_;

  Query query_;
  std::optional<Result> result_;
  std::shared_ptr<const FileCopies> query_files_;
  /// These are the last query's own changes, and those that came after it.
  SceneJournal later_changes_;
};

}  // namespace vernier::host
