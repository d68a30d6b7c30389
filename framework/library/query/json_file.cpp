// Reads queries from files and streams of JSON.
#include <filesystem>

#include "config/json.hpp"
#include "io/input.hpp"
#include "io/words.hpp"
#include "query/source.hpp"

namespace vernier::host {
namespace {

/// A query may name files, which are looked for beside the file that holds them.
Query read_query_in(ConfigNode table, const std::string& folder) {
  look_for_files_in(folder, table);
  return read_query(table);
}

class JsonLines final : public QuerySource {
 public:
  JsonLines(const std::string& path, const Limits& limits, const Log& log)
      : lines_(path, limits, log),
        limits_(limits),
        folder_(std::filesystem::is_regular_file(path) && !path.starts_with("/dev/")
                    ? directory_of(path)
                    : ".") {}

  std::optional<QueryRecord> next() override {
    QueryId id;
    try {
      while (const auto line = lines_.next()) {
        const std::string_view text = trimmed(*line);
        if (text.empty()) continue;
        ConfigNode table = parse_json(text, lines_.where(), limits_);
        id = read_id(table);
        return QueryRecord{read_query_in(std::move(table), folder_), lines_.where()};
      }
      return std::nullopt;
    } catch (const InputError& error) {
      return QueryRecord{{{}, {}, {}, id}, lines_.where(), error.what()};
    }
  }
  std::optional<std::size_t> total() const override { return std::nullopt; }

 private:
  LineReader lines_;
  Limits limits_;
  std::string folder_;
};

}  // namespace

std::unique_ptr<QuerySource> stream_json_lines(const std::string& path, const Limits& limits,
                                               const Log& log) {
  return std::make_unique<JsonLines>(path, limits, log);
}

std::unique_ptr<QuerySource> open_json(const std::string& path, const Limits& limits,
                                       const Log& log) {
  const std::string start = read_start(path);
  const std::string_view first_line = trimmed(trimmed(start).substr(0, trimmed(start).find('\n')));
  if (first_line.starts_with('{') && first_line.ends_with('}'))
    return stream_json_lines(path, limits, log);
  std::vector<QueryRecord> records;
  for (const ConfigNode& query : parse_json(read_text(path, limits, log), path, limits).as_list()) {
    records.push_back({read_query_in(query, directory_of(path)), path});
  }
  return listed_queries(std::move(records));
}

}  // namespace vernier::host
