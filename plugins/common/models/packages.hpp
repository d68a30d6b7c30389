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

  /// The existing file at `inside` in a package, for the file `beside` that refers to it.
  std::optional<std::string> find(const std::string& package, const std::string& inside,
                                  const std::string& beside, Context context);

 private:
  using Path = std::filesystem::path;
  /// Folders by the name in their package.xml.
  using Index = std::multimap<std::string, Path>;

  /// The packages at a folder, or up to `depth` levels below it.
  const Index& index_of(const Path& folder, int depth, Context context);
  void crawl(const Path& folder, int depth, Index& index, std::size_t& budget,
             Context context) const;

  std::vector<Path> search_path_;
  Files files_;
  std::map<std::pair<Path, int>, Index> indices_;
};

}  // namespace vernier::models
