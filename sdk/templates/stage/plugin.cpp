// Drops each waypoint that the robot can go straight past.
#include <vernier/vernier.hpp>

class Thin : public vernier::Stage {
 public:
  static void describe(vernier::Description& about) {
    about.name = "@NAME@";
    about.summary = "Drops waypoints that are not needed";
    about.real("longest", 1000, "The longest motion to make").above(0).unit("length");
  }

  explicit Thin(const vernier::Setup& setup)
      : space_(setup.space()), checker_(setup.checker()), longest_(setup["longest"].real()) {}

  vernier::Path improve(const vernier::Path& path, vernier::Context context) override {
    vernier::Path thinned;
    thinned.add(path.front());
    for (std::size_t i = 1; i + 1 < path.size(); ++i) {
      const bool can_skip = !context.stopped() &&
                            space_.distance(thinned.back(), path[i + 1]) <= longest_ &&
                            checker_->is_free(thinned.back(), path[i + 1], context);
      if (!can_skip) thinned.add(path[i]);
    }
    thinned.add(path.back());
    return thinned;
  }

 private:
  vernier::Space space_;
  std::shared_ptr<const vernier::Checker> checker_;
  double longest_;
};

VERNIER_PLUGIN(Thin)
