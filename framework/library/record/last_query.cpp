#include "record/last_query.hpp"

#include <algorithm>

#include "run/steps.hpp"

namespace vernier::host {

LastQuery::LastQuery(std::shared_ptr<Recorder> recorder, const World& world)
    : recorder_(std::move(recorder)), world_(world), setup_files_(recorder_->take_copies()) {
  if (world.grid() != nullptr) cells_revision_ = world.grid()->state().revision;
}

void LastQuery::copy_cells() {
  const Grid& grid = *world_.grid();
  const Frame& frame = grid.frame();
  const bool is_from_memory = world_.parts().own_map != nullptr;
  const auto causes = world_.dependencies().map.find<BlockCauses>();
  const auto copy = [&](Box changed) {
    const Box box = frame.clip(changed);
    for (int y = box.y0; y < box.y1 && !is_empty(box); ++y) {
      const Box row{box.x0, y, box.x1, y + 1};
      grid.read(row, &cells_->costs[frame.index({box.x0, y})]);
      if (causes) causes->read_causes(row, &cells_->causes[frame.index({box.x0, y})]);
    }
  };
  if (cells_) {
    grid.catch_up(cells_revision_, copy);
  } else if (is_from_memory || grid.state().revision != cells_revision_) {
    cells_ = {frame, is_from_memory, std::vector<float>(frame.cell_count()),
              std::vector<BlockCause>(frame.cell_count())};
    cells_revision_ = grid.state().revision;
    copy(frame.bounds());
  }
}

void LastQuery::before_query() {
  if (world_.grid() != nullptr) copy_cells();
  earlier_changes_.append(later_changes_);
}

void LastQuery::after_query(Query query, const Result& result, bool has_made_changes) {
  recorder_->note_files_of(query);
  query_files_ = std::make_shared<FileCopies>(recorder_->take_copies());
  const auto names_files = [](const Query& each) {
    return each.through || each.request || !each.scene_changes.empty();
  };
  const bool has_own_files = names_files(query) || std::ranges::any_of(query.steps, names_files);
  for (const FileCopy& file : *query_files_) {
    if (!has_own_files || recorder_->is_named_by_config(file.path))
      lasting_files_[file.path] = file;
  }
  if (has_made_changes) later_changes_.add(query, query_files_);
  if (result.solved() && !query.steps.empty()) {
    for (const Query& step : steps_as_done(query, result)) later_changes_.add(step, query_files_);
  }
  query_ = std::move(query);
  result_ = result;
}

void LastQuery::after_changes(Query changes) {
  recorder_->note_files_of(changes);
  later_changes_.add(changes, std::make_shared<FileCopies>(recorder_->take_copies()));
}

void LastQuery::save(const std::string& path) {
  if (!result_) throw InputError(path + ": there has been no query to record");
  RecordWriter writer(path, *recorder_, "plan");
  writer.add_setup(setup_files_);
  for (const auto& [changes, files] : earlier_changes_.entries())
    writer.add_changes(changes, *files);
  FileCopies files;
  for (const auto& each : lasting_files_) files.push_back(each.second);
  files.insert(files.end(), query_files_->begin(), query_files_->end());
  writer.add_query({query_, "the query"}, *result_, files);
  writer.finish(cells_ ? &*cells_ : nullptr);
}

}  // namespace vernier::host
