#include "queries/source.hpp"

#include "io/input.hpp"

namespace vernier::host {
namespace {

class ListedQueries final : public QuerySource {
 public:
  explicit ListedQueries(std::vector<Task> tasks) : tasks_(std::move(tasks)) {}

  std::optional<Task> next() override {
    if (next_ == tasks_.size()) return std::nullopt;
    return std::move(tasks_[next_++]);
  }
  std::optional<std::size_t> total() const override { return tasks_.size(); }

 private:
  std::vector<Task> tasks_;
  std::size_t next_ = 0;
};

}  // namespace

std::unique_ptr<QuerySource> listed_queries(std::vector<Task> tasks) {
  return std::make_unique<ListedQueries>(std::move(tasks));
}

std::unique_ptr<QuerySource> open_queries(const std::string& path, const Limits& limits) {
  const std::string type = extension_of(path);
  if (type.empty() || type == ".jsonl" || type == ".ndjson") return stream_json_lines(path, limits);
  if (type == ".json") return open_json(path, limits);
  if (type == ".yaml" || type == ".yml") return listed_queries({read_request(path, limits)});
  if (type != ".scen" && type != ".csv" && type != ".tsv") {
    throw InputError(path +
                     ": queries must be in a .scen, .csv, .tsv, .jsonl, .json or .yaml file");
  }
  std::vector<Task> tasks = (type == ".scen" ? read_scenario : read_csv)(path, limits);
  if (tasks.empty()) throw InputError(path + ": it holds no queries");
  return listed_queries(std::move(tasks));
}

}  // namespace vernier::host
