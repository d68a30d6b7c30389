#include "bench/results.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <system_error>

#include "bench/measures.hpp"
#include "config/json.hpp"
#include "io/input.hpp"
#include "io/output_file.hpp"
#include "io/words.hpp"

namespace vernier::host {
namespace {

template <class Visit>
void visit_fields(Heading& heading, Visit visit) {
  visit("name", heading.name);
  visit("fingerprint", heading.fingerprint);
  visit("runs", heading.runs);
  visit("planners", heading.planners);
  visit("settings", heading.settings);
  visit("baseline", heading.baseline);
  visit("columns", heading.columns);
  visit("time_limit", heading.time_limit);
  visit("host", heading.host);
  visit("started", heading.started);
  visit("versions", heading.versions, /*is_optional=*/true);
}

template <class Visit>
void visit_fields(Row& row, Visit visit) {
  visit("run", row.run);
  visit("planner", row.planner);
  visit("group", row.group);
  visit("problem", row.problem);
  visit("seed", row.seed);
  visit("status", row.status);
  visit("message", row.message);
  visit("time_s", row.time_s);
  visit("setup_s", row.setup_s);
  visit("length", row.length);
  visit("cost", row.cost);
  visit("memory_mb", row.memory_mb);
  visit("stats", row.stats);
  visit("reports", row.reports, /*is_optional=*/true);
}

template <class Value>
Json encode_field(const Value& value) {
  return value;
}

Json encode_field(const std::vector<ReportedCost>& reports) {
  Json pairs = Json::array();
  for (const auto& [time_s, cost] : reports) pairs.push_back({time_s, cost});
  return pairs;
}

template <class Record>
std::string encode_line(Record record, Json json = {}) {
  visit_fields(record, [&](const char* key, const auto& value, bool is_optional = false) {
    if (Json field = encode_field(value); !is_optional || !field.empty())
      json[key] = std::move(field);
  });
  return json_line(json) + "\n";
}

std::string encode_heading(const Heading& heading) {
  return encode_line(heading, {{"format", "vernier-bench"}, {"version", results_version}});
}

bool decode_field(const ConfigNode& from, std::string& text) {
  text = from.text;
  return from.type == ConfigNode::Type::text;
}
bool decode_field(const ConfigNode& from, double& number) {
  number = from.number;
  return from.is_number();
}
bool decode_field(const ConfigNode& from, std::uint64_t& number) {
  if (from.type != ConfigNode::Type::integer || from.number < 0 || from.number > 1e18) return false;
  number = static_cast<std::uint64_t>(from.number);
  return true;
}
bool decode_field(const ConfigNode& from, std::vector<std::string>& texts) {
  return from.type == ConfigNode::Type::list &&
         std::all_of(from.items.begin(), from.items.end(),
                     [&](auto& item) { return decode_field(item, texts.emplace_back()); });
}
bool decode_field(const ConfigNode& from, std::vector<ReportedCost>& reports) {
  return from.type == ConfigNode::Type::list && std::ranges::all_of(from.items, [&](auto& pair) {
           ReportedCost& report = reports.emplace_back();
           return pair.items.size() == 2 && decode_field(pair.items[0], report.time_s) &&
                  decode_field(pair.items[1], report.cost);
         });
}

bool decode_field(const ConfigNode& from, Stats& stats) {
  return from.is_table() && std::all_of(from.items.begin(), from.items.end(), [&](auto& item) {
           return decode_field(item, stats[item.key]);
         });
}

template <class Record>
Record decode_line(const ConfigNode& line) {
  Record record;
  visit_fields(record, [&](const char* key, auto& value, bool is_optional = false) {
    const ConfigNode* entry = line.find(key);
    if (entry == nullptr ? !is_optional : !decode_field(*entry, value)) {
      line.refuse(fmt::format("the file is damaged: '{}' is missing or wrong", key));
    }
  });
  return record;
}

Heading decode_heading(const ConfigNode& line) {
  if (line.entry("format").text != "vernier-bench")
    line.refuse("this is not a file of benchmark results");
  if (line.entry("version").number != results_version) {
    line.refuse(fmt::format("its format version is {}, and this release reads {}",
                            line.entry("version").spelling(), results_version));
  }
  auto heading = decode_line<Heading>(line);
  if (heading.planners.size() != heading.settings.size())
    line.refuse("the file is damaged: planners lack settings");
  return heading;
}

/// Sets `torn` when the last line was cut short.
Results parse_results(const std::string& text, const std::string& path, bool& torn) {
  const std::vector<std::string> lines = split(text, '\n');
  Results results{decode_heading(parse_json(lines[0], path + ":1", Limits())), {}};
  const auto& planners = results.heading.planners;
  for (std::size_t i = 1; i < lines.size(); ++i) {
    if (trimmed(lines[i]).empty()) continue;
    try {
      const ConfigNode line = parse_json(lines[i], fmt::format("{}:{}", path, i + 1), Limits());
      Row row = decode_line<Row>(line);
      if (row.run >= results.heading.runs ||
          std::find(planners.begin(), planners.end(), row.planner) == planners.end()) {
        line.refuse("the file is damaged: this run is not in its benchmark");
      }
      results.rows.push_back(std::move(row));
    } catch (const InputError&) {
      if (i + 1 < lines.size()) throw;
      torn = true;
    }
  }
  results.tidy();
  return results;
}

}  // namespace

void Results::tidy() {
  std::stable_sort(rows.begin(), rows.end(),
                   [](const Row& a, const Row& b) { return a.run < b.run; });
  rows.erase(std::unique(rows.begin(), rows.end(),
                         [](const Row& a, const Row& b) { return a.run == b.run; }),
             rows.end());
}

Results read_results(const std::string& path) {
  // This does not use read_text, which would refuse the zero bytes that a crash may leave at the
  // end.
  InputFile file(path);
  std::string text;
  do {
    Limits().check("file_bytes", static_cast<double>(std::max(file.size(), text.size())), path);
  } while (file.read_more(text));
  if (const std::size_t line = text::normalise_text(text))
    warn_of_encoding(fmt::format("{}:{}", path, line), {});
  bool torn = false;
  return parse_results(text, path, torn);
}

void warn_of_other_versions(const Heading& saved, const Heading& now, const std::string& path,
                            const Log& log) {
  std::vector<std::string> others = saved.versions;
  std::erase_if(others,
                [&](const auto& each) { return std::ranges::count(now.versions, each) > 0; });
  if (!others.empty() && !now.versions.empty())
    log(path + ": its runs were made with other versions: " + join(others));
}

void fill_absent_counters(Results& results) {
  std::map<std::string, Stats> zeros;
  for (const Row& row : results.rows) {
    for (const auto& figure : row.stats) {
      if (!measures_path(figure.first)) zeros[row.planner][figure.first] = 0;
    }
  }
  for (Row& row : results.rows) {
    // Nothing is known of a run whose worker was lost. Older files do not show which runs those
    // are.
    const Stats& own = zeros[row.planner];
    if (row.stats.contains(states_checked) || !own.contains(states_checked))
      row.stats.insert(own.begin(), own.end());
  }
}

Results merge_results(const std::vector<std::string>& paths, const Log& log) {
  Results merged = read_results(paths.at(0));
  for (std::size_t i = 1; i < paths.size(); ++i) {
    const Results more = read_results(paths[i]);
    if (more.heading.fingerprint != merged.heading.fingerprint ||
        more.heading.planners != merged.heading.planners) {
      throw InputError(paths[i] + ": these results are of another benchmark than those in " +
                       paths[0]);
    }
    warn_of_other_versions(more.heading, merged.heading, paths[i], log);
    merged.rows.insert(merged.rows.end(), more.rows.begin(), more.rows.end());
  }
  merged.tidy();
  return merged;
}

std::string to_json_lines(const Results& results) {
  std::string text = encode_heading(results.heading);
  for (const Row& row : results.rows) text += encode_line(row);
  return text;
}

Journal::Journal(const std::string& path, const Heading& heading)
    : path_(path),
      descriptor_(::open(path.c_str(), O_CREAT | O_RDWR | O_APPEND | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) {
    throw InputError(path + ": cannot save results there: " +
                     std::generic_category().message(errno) + "; choose a file with --results");
  }
  try {
    open(heading);
  } catch (...) {
    close(descriptor_);
    throw;
  }
}

void Journal::open(const Heading& heading) {
  // Unlike flock, this lock is not handed down to the workers, so it ends with this process.
  if (lockf(descriptor_, F_TLOCK, 0) != 0 && (errno == EACCES || errno == EAGAIN)) {
    throw InputError(path_ + ": another benchmark is writing to it");
  }
  std::string bytes(static_cast<std::size_t>(std::max<off_t>(lseek(descriptor_, 0, SEEK_END), 0)),
                    '\0');
  if (pread(descriptor_, bytes.data(), bytes.size(), 0) != static_cast<ssize_t>(bytes.size())) {
    throw InputError(path_ + ": cannot read it");
  }
  if (bytes.empty()) {
    restart(heading);
    return;
  }
  bool torn = false;
  results_ = parse_results(bytes, path_, torn);
  if (results_.heading.fingerprint != heading.fingerprint) {
    throw InputError(path_ + ": it holds the results of another benchmark; choose another file");
  }
  if (torn) cut_to(bytes.rfind('\n') + 1);
  if (!torn && !bytes.ends_with('\n')) append("\n");
  // The title and the table's columns may have been changed since.
  results_.heading.name = heading.name;
  results_.heading.baseline = heading.baseline;
  results_.heading.columns = heading.columns;
}

Journal::~Journal() { close(descriptor_); }

void Journal::restart(const Heading& heading) {
  results_ = {heading, {}};
  cut_to(0);
  append(encode_heading(heading));
}

void Journal::add(Row row) {
  append(encode_line(row));
  results_.rows.push_back(std::move(row));
}

void Journal::cut_to(std::size_t size) {
  if (ftruncate(descriptor_, static_cast<off_t>(size)) != 0) {
    throw InputError(path_ + ": cannot write it: " + std::generic_category().message(errno));
  }
}

void Journal::append(const std::string& line) {
  const auto size = static_cast<std::size_t>(lseek(descriptor_, 0, SEEK_END));
  if (const int error = write_all(descriptor_, line)) {
    cut_to(size);
    throw InputError(path_ + ": cannot write it: " + std::generic_category().message(error));
  }
}

}  // namespace vernier::host
