// A TubeChecker proves the region around a motion free. The contracts are in abi/tube_checker.h.
#pragma once

#include <vernier/abi/tube_checker.h>

#include <vernier/checker.hpp>

namespace vernier {

/// A class that derives from TubeChecker must also be a Checker.
class TubeChecker {
 public:
  virtual ~TubeChecker() = default;
  /// Returns the index of the first motion whose tube is not proved free, or the number of motions
  /// if all are proved. It throws as a Checker does, and also throws Error unless `radii` has one
  /// radius for each motion.
  virtual std::size_t first_unproved(States path, std::span<const double> radii,
                                     Context context) const = 0;
};

namespace detail {

template <class Lazy>
struct Bridge<TubeChecker, Lazy> {
  static constexpr const char* id = VERNIER_TUBE_CHECKER_ID;
  static constexpr const char* kind = "checker";
  static constexpr vernier_tube_checker table{
      sizeof(vernier_tube_checker),
      [](void* self, const vernier_context* context, vernier_states path, const double* radii,
         std::size_t* index) noexcept {
        return guarded(context, [&] {
          *index = path.count < 2 ? 0
                                  : as<TubeChecker>(self).first_unproved(
                                        from_raw(path), {radii, path.count - 1}, Context(context));
        });
      }};

  struct Proxy final : TubeChecker, Remote<vernier_tube_checker> {
    using Remote::Remote;
    std::size_t first_unproved(States path, std::span<const double> radii,
                               Context context) const override {
      if (radii.size() + 1 != path.count)
        throw Error(Status::plugin_error, "a path's tubes need one radius for each motion");
      std::size_t index = 0;
      raise(table_->first_unproved(self_, context.raw(), to_raw(path), radii.data(), &index));
      return index;
    }
  };
};

}  // namespace detail
}  // namespace vernier
