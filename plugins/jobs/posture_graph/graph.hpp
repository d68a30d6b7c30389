// The layered graph of a job. Layer k holds the states in which step k may end, and an edge into it
// is one leg of that step.
//
// The whole graph is far too large to write down, so its nodes are made as a search asks for them.
// An edge's weight is an estimate until its leg is planned.
#pragma once

#include <deque>
#include <map>
#include <set>

#include "jobs/posture_graph/postures.hpp"
#include "jobs/posture_graph/step_model.hpp"
#include "lib/tracking/tracker.hpp"

namespace vernier::posture_graph {

struct Node;

/// An Outcome is what came of planning one edge.
struct Outcome {
  Node* to = nullptr;
  /// It is empty if the leg failed.
  std::optional<std::size_t> leg{};
  double weight = unbounded;
  /// A leg that ran out of time is tried again once its layer is past this level.
  int level = level_count;
};

/// The nodes of one layer that share their scene and their idle joints have the same choices.
struct Choices {
  std::size_t scene = 0;
  State idle_values{};
  /// These are shared between scenes.
  std::vector<Posture>* postures = nullptr;
  /// For each of the postures that has been tested, this holds a place for the node of each turn,
  /// or none if the posture is blocked.
  std::vector<std::vector<Node*>> nodes{};
};

struct Node {
  State state;
  /// This is the scene of the step that ends here, and the goal that it reaches.
  std::size_t scene = 0;
  std::size_t goal = 0;
  /// It is set if a motion leads here from that node. The state is then a prediction until the leg
  /// is planned.
  Node* leader = nullptr;
  bool is_predicted = false;
  /// It is set if the solver could not predict the state, which is then the leader's.
  bool is_unknown = false;

  /// It is set instead of a leader if the node is one of a free step's postures.
  const Choices* choices = nullptr;

  std::optional<std::size_t> next_scene{};
  std::vector<Node*> followers{};
  bool has_followers = false;
  /// The next step's tool path cannot be followed from here, by a search of this level of detail.
  int stuck_at_level = -1;
  std::vector<Outcome> outcomes{};

  bool is_invalid = false;
  /// The node leads nowhere for as long as the graph's epoch is this.
  std::size_t dead_in = 0;
  /// This counts the legs to and from the node that ran out of time.
  int timeouts = 0;
  /// This is the least weight from the root, when the node was last chosen.
  double distance = 0;
};

class Graph {
 public:
  /// At most `width` nodes are chosen for the layer of a free step.
  Graph(Job& job, StateView start, std::size_t width, Context context);

  Node& start() { return nodes_.front(); }
  /// Returns the nodes that a step may best end in, and sets their distances. A parent that leads
  /// nowhere is marked dead.
  std::vector<Node*> choose_nodes(std::size_t step, const std::vector<Node*>& parents);
  bool is_live(const Node& node) const { return !node.is_invalid && node.dead_in != epoch_; }
  bool has_edge(std::size_t step, Node& from, const Node& to);
  /// Returns the seconds that an edge takes, or is thought to. It is infinite if its leg failed.
  double weight(std::size_t step, const Node& from, const Node& to) const;
  /// Returns null if the edge is still to be planned.
  const Outcome* outcome(std::size_t step, const Node& from, const Node& to) const;

  /// Plans an edge's leg. Returns false if the nodes must be chosen again, since the leg failed or
  /// has changed what can follow it.
  bool plan_edge(std::size_t step, Node& from, Node& to);
  /// Has the host plan a step as it would a single query. Returns the node where that ends, or
  /// null.
  Node* plan_open(std::size_t step, Node& from);

  /// Raises the level of detail of some steps, and revives dead nodes. Returns false if it cannot.
  bool refine(std::size_t first, std::size_t last);
  /// Revives dead nodes and forgets which steps failed, for a search with another aim.
  void start_afresh();

  /// Returns the last step that some choice has failed at, or 0.
  std::size_t last_failed_step() const { return last_failed_step_.value_or(0); }
  /// Returns the time limit of that step, or infinity if no choice has failed.
  double patience() const;
  /// Returns the seconds that it took to plan the legs that were found.
  double seconds_well_spent() const { return seconds_well_spent_; }

 private:
  struct Layer {
    StepKind kind = StepKind::free;
    std::unique_ptr<StepModel> model{};
    int level = 0;
    /// The key holds the values of the idle joints. The number says how many levels were sampled.
    std::map<State, std::pair<std::vector<Posture>, int>> postures{};
    std::map<std::pair<std::size_t, State>, Choices> choices{};
    /// For each scene, this says from where the step's tool path could not be followed.
    std::map<std::size_t, tracking::DeadEnds> dead_ends{};
    /// This many edges could be planned, when nodes were last chosen.
    std::size_t edge_count = 0;
    /// These count the legs that were found, and give the least time by which one took longer than
    /// its estimate.
    int leg_count = 0;
    double least_excess = unbounded;
  };

  /// An Option is a node that may be chosen. The node of a posture is made only if it is.
  struct Option {
    /// Options of an earlier rank come first, whatever their distance.
    enum Rank { planned_or_led, best_turn, other_turn } rank;
    double distance;
    Node** node;
    const Choices* choices = nullptr;
    const State* state = nullptr;
    std::size_t goal = 0;
  };

  void inspect(std::size_t step, Node& from, const std::function<void(const StepView&)>& look);
  std::size_t next_scene(std::size_t step, Node& from);
  State idle_values(std::size_t step, const Node& node) const;
  void add_followers(std::size_t step, const std::vector<Node*>& parents);
  /// Searches a step's tool path from many parents at once, which costs little more than a search
  /// from one. Those that are stuck get no follower.
  void screen_for_tool_path(std::size_t step, const StepView& view, std::vector<Node*> parents);
  void add_end_of_tool_path(Node& parent, StateView end, bool is_tried);
  /// Returns the choices of some parents that share them, sampled and tested to the layer's level.
  Choices& choices_of(std::size_t step, const std::vector<Node*>& parents);
  void list_followers(std::size_t step, Node& parent, std::vector<Option>& options);
  void list_postures(std::size_t step, const std::vector<Node*>& parents,
                     std::vector<Option>& options, std::set<const Node*>& leading_on);
  double estimate(std::size_t step, const Node& from, StateView to, int timeouts) const;
  Leg plan_leg(const LegRequest& request, Node& from);
  void note_leg(std::size_t step, Node& from, Node& to, const Leg& leg);

  Job& job_;
  std::size_t width_;
  Context context_;
  std::vector<Layer> layers_;
  std::deque<Node> nodes_;
  std::size_t epoch_ = 1;
  std::optional<std::size_t> last_failed_step_;
  double seconds_well_spent_ = 0;
};

}  // namespace vernier::posture_graph
