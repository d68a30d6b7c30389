// A view is a file that shows the map: a picture, a page or GeoJSON. A module beside the plugins
// writes views, and is loaded only when one is asked for. It sees no more of the
// host than this header and the plain data that it includes. The module's name holds the release's
// version, so this may change in any release.
#pragma once

#include <functional>
#include <memory>
#include <vernier/host/log.hpp>
#include <vernier/host/query.hpp>
#include <vernier/motion.hpp>

#include "loader/trace.hpp"
#include "world/states.hpp"

namespace vernier::host {

/// A ShownWorld serves only during the call that it is given to.
struct ShownWorld {
  /// No two worlds of a process have the same number.
  std::uint64_t number;
  Object map;
  Object robot;
  const Space& space;
  /// These two are null unless the map is made of cells. The second has the checker's inflation.
  const Grid* grid;
  const Grid* planning_grid;
  /// An arm's tool is this link.
  std::optional<std::size_t> tool;
  /// Looks up a query's names and frames. Throws Error for a query that cannot be planned.
  std::function<MotionRequest(const Query&)> resolve;
  /// Finds where the checker refuses a path, which must be within the limits.
  std::function<std::optional<Contact>(const Path&)> find_contact;
  /// These two measure a path as a Result does.
  std::function<double(const Path&)> length;
  std::function<std::vector<double>(const Path&)> heights;
};

/// A ShownRun tells of the query that was answered last. Its members work as Runner's do.
class ShownRun {
 public:
  using StepVisitor = std::function<void(const Query& step, const ShownWorld& world)>;

  virtual ~ShownRun() = default;
  virtual ShownWorld world() = 0;
  virtual const Trace& trace() = 0;
  virtual void visit_steps(const Query& job, const Result& result, const StepVisitor& visit) = 0;
};

/// Each member returns the next piece of the file, and throws InputError for what it cannot show.
class ViewFormat {
 public:
  virtual ~ViewFormat() = default;
  virtual std::string add(const Query& query, const Result& result, ShownRun& run) = 0;
  virtual std::string finish(ShownRun& run) = 0;
};

/// The module exports this function as `vernier_open_view`. It picks the format by the path's
/// extension, and the caller owns the result.
using OpenView = ViewFormat*(const std::string& path, const Log& log);

}  // namespace vernier::host
