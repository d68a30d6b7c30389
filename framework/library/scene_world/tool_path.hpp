// Turns a query's `through` into a track in the world.
#pragma once

#include <filesystem>
#include <list>

#include "scene_world/pose_goals.hpp"

namespace vernier::host {

/// Reads tool paths from files, and keeps the latest, since a job resolves a step many times.
class ToolPathFiles {
 public:
  /// The result holds the file's poses and unit, and lasts until the next call. Throws Error.
  const ToolPath& read(const std::string& path, const Dependencies& dependencies, Context context);

 private:
  struct Entry {
    std::string path;
    std::filesystem::file_time_type written;
    ToolPath content;
  };
  std::list<Entry> entries_;
};

/// Gives a step its `through`, and the goal at the end of it. `source` holds the poses: it is
/// either `path` or what that path's file holds. Throws `invalid_query`.
void resolve_tool_path(const ToolPath& path, const ToolPath& source, const ToolArm& arm,
                       const FrameLocator& locate, Context context, Step& step);

}  // namespace vernier::host
