// RRT-Connect: a tree grows from each end towards random states, until the two trees meet.
#include <vernier/sampling.hpp>

using namespace vernier;

class RrtConnect : public Planner {
 public:
  static void describe(Description& about) {
    about.name = "@NAME@";
    about.summary = "RRT-Connect, for any robot that moves in straight lines";
    about.follows_scene = true;  // It remembers nothing from one query to the next.
    about.real("range", 0.5, "The longest step of a tree").above(0).unit("length");
  }
  explicit RrtConnect(const Setup& setup)
      : space_(setup.space()), range_(setup["range"].real()), test_(setup, range_ / 15) {}

  std::optional<Path> plan(const Query& query, Context context) override {
    Sampler sampler(space_, context.seed());
    return connect(query.start, query.goal, sampler, context);
  }

 private:
  struct Tree {
    NearestStates states;
    std::vector<std::size_t> parents{0};
    StateView newest() const { return states[states.size() - 1]; }
  };

  Path connect(StateView start, StateView goal, Sampler& sampler, Context context) {
    std::array trees{Tree{NearestStates(space_)}, Tree{NearestStates(space_)}};
    trees[0].states.add(start);
    trees[1].states.add(goal);
    // The smaller tree takes a random step, and the other tries to reach the end of that step.
    for (int side = 1; !grow(trees[1 - side], trees[side].newest(), HUGE_VAL, context);) {
      side = trees[1].states.size() < trees[0].states.size() ? 1 : 0;
      const std::size_t size = trees[side].states.size();
      while (trees[side].states.size() == size) grow(trees[side], sampler.state(), 1, context);
    }
    std::vector<StateView> states;
    for (auto i = trees[0].states.size() - 1; i != 0; i = trees[0].parents[i])
      states.insert(states.begin(), trees[0].states[i]);
    for (auto i = trees[1].states.size() - 1; i != 0; i = trees[1].parents[i])
      states.push_back(trees[1].states[trees[1].parents[i]]);
    Path path;
    path.add(start);
    for (const StateView state : states) path.add(space_.unwrap(state, path.back()));
    return path;
  }

  /// Takes up to `steps` steps towards the target, and returns whether the tree has reached it.
  bool grow(Tree& tree, StateView towards, double steps, Context context) {
    context.throw_if_stopped();
    std::size_t from = tree.states.nearest(towards);
    const State target =
        space_.unwrap(towards, tree.states[from]);  // Some joints turn without end.
    for (; steps > 0; --steps) {
      const double distance = space_.distance(tree.states[from], target);
      const State to =
          distance > range_ ? interpolate(tree.states[from], target, range_ / distance) : target;
      if (!test_.is_free(tree.states[from], to, context)) return false;
      tree.parents.push_back(from);
      from = tree.states.add(to);
      if (distance <= range_) return true;
    }
    return false;
  }

  Space space_;
  double range_;
  MotionTest test_;
};

VERNIER_PLUGIN(RrtConnect)
