// Writes a record: the zip file from which `vernier replay` repeats a run.
#pragma once

#include <fstream>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "config/json.hpp"
#include "io/output_file.hpp"
#include "query/query_table.hpp"
#include "record/recorder.hpp"

namespace vernier::host {

/// RecordedCells holds a map of cells that its files alone would not give.
struct RecordedCells {
  Frame frame;
  /// If this is not set, the cells lie over the config's own map.
  bool is_whole_map = false;
  std::vector<float> costs{};
  std::vector<BlockCause> causes{};
};

/// Each member throws InputError if the file cannot be written.
class RecordWriter {
 public:
  /// `command` is "plan" or "drive". The recorder must outlive the writer.
  RecordWriter(const std::string& path, const Recorder& recorder, std::string command);

  /// These add the record's events, each with the files that were read for it. The setup comes
  /// first. A query's paths must be their names in the record, as Recorder::note_files_of gives.
  void add_setup(const FileCopies& files);
  void add_changes(const Query& changes, const FileCopies& files);
  void add_query(const QueryRecord& record, const Result& result, const FileCopies& files);

  /// The file appears only now. `cells` may be null.
  void finish(const RecordedCells* cells = nullptr);

 private:
  void add_event(Json event, const FileCopies& files);
  Json manifest(const RecordedCells* cells) const;

  std::string path_;
  OutputFile file_;
  const Recorder& recorder_;
  std::string command_;
  /// The events go to disk, so that memory stays flat however many there are.
  ScratchFolder scratch_;
  std::ofstream events_;
  /// For each path, this is the copy that a replay has there after the events so far.
  std::map<std::string, std::shared_ptr<const std::string>> present_;
  /// For each copy, this is its name in the zip file.
  std::map<std::shared_ptr<const std::string>, std::string> entries_;
};

}  // namespace vernier::host
