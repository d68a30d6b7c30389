// Finds the files of ROS packages.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>
#include <vernier/files.hpp>

namespace vernier::models {

/// A package is a folder with its name, or one whose package.xml gives that name.
class Packages {
 public:
  /// `package_path` comes before ROS_PACKAGE_PATH and AMENT_PREFIX_PATH.
  Packages(const std::vector<std::string>& package_path, Files files);

  /// Returns the existing file at `inside` in a package, for the file `beside` that refers to it.
  /// Other letter cases are tried only if no file fits exactly.
  std::optional<std::string> find(const std::string& package, const std::string& inside,
                                  const std::string& beside, Context context);
  /// Returns the folder of a package, in any letter case. A folder with a package.xml is preferred.
  std::optional<std::string> folder_of(const std::string& package, const std::string& beside,
                                       Context context);

 private:
  using Path = std::filesystem::path;
  /// An index lists folders, each with the name in its package.xml.
  using Index = std::vector<std::pair<std::string, Path>>;
  enum class LetterCase { exact, any };

  /// Returns the first existing path that `is_wanted`, of those at `inside` in each folder that may
  /// be the package.
  std::optional<std::string> search(const std::string& package, const std::string& inside,
                                    const std::string& beside, LetterCase letter_case,
                                    bool (*is_wanted)(const Path&), Context context);
  /// Returns the packages at a folder, or up to `depth` levels below it.
  const Index& index_of(const Path& folder, int depth, Context context);
  void crawl(const Path& folder, int depth, Index& index, std::size_t& budget,
             Context context) const;

  std::vector<Path> search_path_;
  Files files_;
  std::map<std::pair<Path, int>, Index> indices_;
};

}  // namespace vernier::models
