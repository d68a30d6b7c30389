// RRT-Connect: a tree grows from each end towards random states, until the two trees meet.
#include <vernier/sampling.hpp>

using namespace vernier;

class RrtConnect : public Planner {
 public:
  static void describe(Description& about) {
    about.name = "@NAME@";
    about.summary = "RRT-Connect, for any robot that moves in straight lines";
    about.real("range", 1, "The longest step of a tree").above(0).unit("length");
  }
  explicit RrtConnect(const Setup& setup)
      : space_(setup.space()), range_(setup["range"].real()), test_(setup, range_ / 15) {}

  std::optional<Path> plan(const Query& query, Context context) override {
    Sampler sampler(space_, context.seed());
    // Samples are much quicker than proofs, and usually right, so the first steps go by them.
    steps_on_trust_ = 5000;
    Path path = connect(query.start, query.goal, sampler, context);
    steps_on_trust_ = 0;
    return test_.is_free(path, context) ? path : connect(query.start, query.goal, sampler, context);
  }

 private:
  struct Tree {
    NearestStates states;
    std::vector<std::size_t> parents{0};
    std::size_t newest() const { return states.size() - 1; }
  };

  Path connect(StateView start, StateView goal, Sampler& sampler, Context context) {
    Tree out{NearestStates(space_)};
    Tree back{NearestStates(space_)};
    out.states.add(start);
    back.states.add(goal);
    // The smaller tree takes a random step, and then the other heads for the end of that step.
    for (Tree *small = &back, *large = &out;
         !grow(*large, small->states[small->newest()], HUGE_VAL, context);) {
      if (small->newest() > large->newest()) std::swap(small, large);
      for (const auto before = small->newest(); small->newest() == before;)
        grow(*small, sampler.state(), 1, context);
    }
    std::vector<StateView> states;
    for (auto i = out.newest(); i != 0; i = out.parents[i])
      states.insert(states.begin(), out.states[i]);
    for (auto i = back.newest(); i != 0; i = back.parents[i])
      states.push_back(back.states[back.parents[i]]);
    Path path;
    path.add(start);
    for (const StateView state : states) path.add(space_.unwrap(state, path.back()));
    return path;
  }

  /// Takes up to `steps` steps towards a state, and returns whether the tree has reached it.
  bool grow(Tree& tree, StateView towards, double steps, Context context) {
    std::size_t last = tree.states.nearest(towards);
    const State target = space_.unwrap(towards, tree.states[last]);  // A joint may turn freely.
    for (; steps > 0; --steps) {
      context.throw_if_stopped();
      const StateView from = tree.states[last];
      const double distance = space_.distance(from, target);
      const State to = distance > range_ ? interpolate(from, target, range_ / distance) : target;
      const bool trusts = steps_on_trust_-- > 0;
      if (!(trusts ? test_.looks_free(from, to, context) : test_.is_free(from, to, context))) break;
      tree.parents.push_back(last);
      last = tree.states.add(to);
      if (distance <= range_) return true;
    }
    return false;
  }

  Space space_;
  double range_;
  MotionTest test_;
  std::int64_t steps_on_trust_ = 0;
};

VERNIER_PLUGIN(RrtConnect)
