#include "lib/formats/models/packages.hpp"

#include <tinyxml2.h>

#include <cstdlib>
#include <ranges>

#include "text/text.hpp"

namespace vernier::models {
namespace {

namespace fs = std::filesystem;

bool is_file(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

bool is_folder(const fs::path& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

bool has_manifest(const fs::path& folder) { return is_file(folder / "package.xml"); }

std::vector<fs::path> folders_in(const char* variable) {
  std::vector<fs::path> folders;
  const char* const value = std::getenv(variable);
  for (const auto folder :
       std::views::split(std::string_view(value != nullptr ? value : ""), ':')) {
    if (!folder.empty()) folders.emplace_back(folder.begin(), folder.end());
  }
  return folders;
}

/// Empty for a manifest that cannot be read, which may belong to a package that is not needed.
std::string declared_name(const fs::path& manifest, Files files, Context context) {
  tinyxml2::XMLDocument document;
  try {
    document.Parse(files.read_text(manifest, context).c_str());
  } catch (const Error& error) {
    if (error.status() != Status::bad_input) throw;
  }
  const auto* name =
      tinyxml2::XMLHandle(document).FirstChildElement().FirstChildElement("name").ToElement();
  return name != nullptr && name->GetText() != nullptr ? std::string(text::trimmed(name->GetText()))
                                                       : "";
}

}  // namespace

Packages::Packages(const std::vector<std::string>& package_path, Files files)
    : search_path_(package_path.begin(), package_path.end()), files_(files) {
  for (const Path& folder : folders_in("ROS_PACKAGE_PATH")) search_path_.push_back(folder);
  for (const Path& prefix : folders_in("AMENT_PREFIX_PATH")) {
    search_path_.push_back(prefix / "share");
  }
}

std::optional<std::string> Packages::find(const std::string& package, const std::string& inside,
                                          const std::string& beside, Context context) {
  if (auto found = search(package, inside, beside, LetterCase::exact, is_file, context))
    return found;
  return search(package, inside, beside, LetterCase::any, is_file, context);
}

std::optional<std::string> Packages::folder_of(const std::string& package,
                                               const std::string& beside, Context context) {
  if (auto found = search(package, "", beside, LetterCase::any, has_manifest, context))
    return found;
  return search(package, "", beside, LetterCase::any, is_folder, context);
}

std::optional<std::string> Packages::search(const std::string& package, const std::string& inside,
                                            const std::string& beside, LetterCase letter_case,
                                            bool (*is_wanted)(const Path&), Context context) {
  const bool is_exact = letter_case == LetterCase::exact;
  const auto is_package = [&](const std::string& name) {
    return is_exact ? name == package : text::lower_case(name) == text::lower_case(package);
  };
  const auto look_in = [&](const Path& folder) -> std::optional<std::string> {
    const Path written = inside.empty() ? folder : folder / inside;
    // The host matches letter case, by the rule that it has for every path.
    Path path = is_exact ? written : Path(files_.resolve(fs::absolute(written), beside));
    if (!is_wanted(path)) return std::nullopt;
    return path;
  };
  const auto by_manifest = [&](const Path& folder, int depth) -> std::optional<std::string> {
    for (const auto& [name, place] : index_of(folder, depth, context)) {
      if (!is_package(name)) continue;
      if (auto found = look_in(place)) return found;
    }
    return std::nullopt;
  };

  for (const Path& folder : search_path_) {
    if (auto found = look_in(folder / package)) return found;
    if (!is_package((folder / "").parent_path().filename())) continue;
    if (auto found = look_in(folder)) return found;
  }
  std::vector<Path> above;
  for (Path folder = fs::absolute(beside).lexically_normal(); folder.has_relative_path();) {
    folder = above.emplace_back(folder.parent_path());
    if (auto found = look_in(folder / package)) return found;
    if (auto found = by_manifest(folder, 0)) return found;
  }

  // Crawling reads many folders, so it comes last.
  constexpr int deepest = 8;
  for (const Path& folder : search_path_) {
    if (auto found = by_manifest(folder, deepest)) return found;
  }
  // The other checkouts of the workspace that the file is in.
  for (const Path& folder : above) {
    if (folder.filename() == "src") return by_manifest(folder, deepest);
  }
  return std::nullopt;
}

const Packages::Index& Packages::index_of(const Path& folder, int depth, Context context) {
  const auto [entry, is_new] = indices_.try_emplace({folder, depth});
  // Links may form a cycle, and a search path may name a whole disk.
  std::size_t most_folders = 100'000;
  if (is_new) crawl(folder, depth, entry->second, most_folders, context);
  return entry->second;
}

// As ROS does, it looks neither inside a package nor into a folder that is marked to be ignored.
void Packages::crawl(const Path& folder, int depth, Index& index, std::size_t& budget,
                     Context context) const {
  if (has_manifest(folder)) {
    index.emplace_back(declared_name(folder / "package.xml", files_, context), folder);
    return;
  }
  if (depth == 0) return;
  std::error_code error;
  std::vector<Path> children;
  for (fs::directory_iterator entry(folder, error), end; entry != end; entry.increment(error)) {
    if (entry->is_directory(error)) children.push_back(entry->path());
  }
  std::ranges::sort(children);
  for (const Path& child : children) {
    if (budget == 0) return;
    --budget;
    if (child.filename().string().starts_with('.') || is_file(child / "CATKIN_IGNORE") ||
        is_file(child / "COLCON_IGNORE")) {
      continue;
    }
    crawl(child, depth - 1, index, budget, context);
  }
}

}  // namespace vernier::models
