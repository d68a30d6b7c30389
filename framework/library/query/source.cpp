#include "query/source.hpp"

#include "io/input.hpp"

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

}  // namespace

std::unique_ptr<QuerySource> listed_queries(std::vector<QueryRecord> records) {
  return std::make_unique<ListedQueries>(std::move(records));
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
  std::vector<QueryRecord> records = (type == ".scen" ? read_scenario : read_csv)(path, limits);
  if (records.empty()) throw InputError(path + ": it holds no queries");
  return listed_queries(std::move(records));
}

}  // namespace vernier::host
