// Asks for the interface: a planner that hands each query to the most confident of its members.
#include <vernier/vernier.hpp>

#include "confidence.hpp"

class Likeliest final : public vernier::Planner {
 public:
  static void describe(vernier::Description& about) {
    about.name = "likeliest";
    about.summary = "Runs the planner that is likeliest to solve each query";
    about.slot("planners", "planner", "The planners to choose from").list().required();
  }

  explicit Likeliest(const vernier::Setup& setup) {
    for (const vernier::Value& slot : setup["planners"].items()) {
      const vernier::Object member = setup.create(slot);
      members_.push_back({member.find<vernier::Planner>(), member.find<Confidence>()});
      if (!members_.back().planner) slot.refuse("it must plan on a map");
    }
    if (members_.empty()) setup["planners"].refuse("name at least one planner");
  }

  std::optional<vernier::Path> plan(const vernier::Query& query,
                                    vernier::Context context) override {
    std::size_t best = 0;
    double best_chance = -1;
    for (std::size_t i = 0; i < members_.size(); ++i) {
      const auto& confidence = members_[i].confidence;
      const double chance = confidence ? confidence->chance(query, context) : 0.5;
      if (chance <= best_chance) continue;
      best = i;
      best_chance = chance;
    }
    context.count("chosen", best + 1);
    return members_[best].planner->plan(query, context);
  }

 private:
  struct Member {
    std::shared_ptr<vernier::Planner> planner;
    /// Null for a planner that has never heard of the interface.
    std::shared_ptr<Confidence> confidence;
  };
  std::vector<Member> members_;
};

VERNIER_PLUGIN(Likeliest)
