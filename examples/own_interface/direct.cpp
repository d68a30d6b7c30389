// Offers the interface: a planner that goes straight, and knows when it can.
#include <vernier/vernier.hpp>

#include "confidence.hpp"

class Direct final : public vernier::Planner, public Confidence {
 public:
  using OwnInterfaces = vernier::InterfaceList<Confidence>;

  static void describe(vernier::Description& about) {
    about.name = "direct";
    about.summary = "Goes straight to the goal, if that is free";
  }

  explicit Direct(const vernier::Setup& setup) : checker_(setup.checker()) {}

  double chance(const vernier::Query& query, vernier::Context context) const override {
    return checker_->is_free(query.start, query.goal, context) ? 1 : 0;
  }

  std::optional<vernier::Path> plan(const vernier::Query& query,
                                    vernier::Context context) override {
    if (chance(query, context) == 0) return std::nullopt;
    vernier::Path path;
    path.add(query.start);
    path.add(query.goal);
    return path;
  }

 private:
  std::shared_ptr<const vernier::Checker> checker_;
};

VERNIER_PLUGIN(Direct)
