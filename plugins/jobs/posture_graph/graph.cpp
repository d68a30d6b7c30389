#include "jobs/posture_graph/graph.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>

namespace vernier::posture_graph {

Graph::Graph(Job& job, StateView start, std::size_t width, Context context)
    : job_(job), width_(width), context_(context), layers_(job.step_count()) {
  nodes_.push_back({{start.begin(), start.end()}});
  for (std::size_t step = 0; step < layers_.size(); ++step)
    layers_[step].kind = job.step_kind(step);
}

std::size_t Graph::next_scene(std::size_t step, Node& from) {
  if (!from.next_scene)
    from.next_scene = job_.scene_after({step, from.scene, from.state}, context_);
  return *from.next_scene;
}

void Graph::inspect(std::size_t step, Node& from,
                    const std::function<void(const StepView&)>& look) {
  const auto look_with_model = [&](const StepView& view) {
    Layer& layer = layers_[step];
    if (!layer.model) layer.model = std::make_unique<StepModel>(view);
    // Nothing depends on a vehicle's last heading, and its planner finds the best one by itself.
    if (step + 1 == layers_.size() && layer.kind == StepKind::free &&
        std::ranges::all_of(view.request.goals, &MotionGoal::takes_any_heading))
      layer.kind = StepKind::led;
    look(view);
  };
  job_.inspect({step, next_scene(step, from), from.state}, look_with_model, context_);
}

State Graph::idle_values(std::size_t step, const Node& node) const {
  State values;
  if (step == layers_.size() || !layers_[step].model) return values;
  for (const std::size_t joint : layers_[step].model->idle_joints())
    values.push_back(node.state[joint]);
  return values;
}

void Graph::add_followers(std::size_t step, const std::vector<Node*>& parents) {
  const Layer& layer = layers_[step];
  std::vector<Node*> waiting = parents;
  const auto is_done = [&](const Node* node) {
    return node->has_followers || node->stuck_at_level >= layer.level;
  };
  const auto promising_end = [&]() -> const Node* {
    for (const Node* parent : parents) {
      for (const Node* end : parent->followers) {
        if (end->timeouts == 0 && is_live(*end) && weight(step, *parent, *end) < unbounded)
          return end;
      }
    }
    return nullptr;
  };
  const auto add = [&](const StepView& view) {
    const auto& through = view.request.through;
    if (through && !through->approaches && through->most_breaks == 0 && parents.size() > 1) {
      const Node* const known = promising_end();
      if (known == nullptr) return screen_for_tool_path(step, view, waiting);
      for (Node* parent : waiting) add_end_of_tool_path(*parent, known->state, /*is_tried=*/false);
      return;
    }
    const auto solver = view.request.host.find<IkSolver>();
    for (Node* parent : waiting) {
      parent->has_followers = true;
      for (std::size_t goal = 0; goal < view.request.goals.size(); ++goal) {
        // Where a tool path ends cannot be told without following it.
        const std::optional<State> end =
            layer.kind == StepKind::still || through
                ? parent->state
                : layer.model->predict_end(parent->state, view.request.goals[goal], solver.get(),
                                           context_);
        parent->followers.push_back(&nodes_.emplace_back(
            Node{end.value_or(parent->state), 0, goal, parent, /*is_predicted=*/true, !end}));
      }
    }
  };
  for (std::erase_if(waiting, is_done); !waiting.empty(); std::erase_if(waiting, is_done))
    inspect(step, *waiting.front(), add);
}

void Graph::screen_for_tool_path(std::size_t step, const StepView& view,
                                 std::vector<Node*> parents) {
  Layer& layer = layers_[step];
  const Arm& arm = layer.model->arm();
  const Track& track = view.request.through->track;
  // The view is that of the first parent. It serves the others whose tool is in the same place.
  const LinkConstraint place(arm, track.shape, track.poses[0], track.poses[0]);
  const std::size_t scene = next_scene(step, *parents.front());
  std::erase_if(parents, [&](Node* node) {
    return !place.contains(node->state) || next_scene(step, *node) != scene;
  });
  std::vector<State> starts(parents.size());
  std::ranges::transform(parents, starts.begin(), &Node::state);
  const tracking::Course course(arm, {track}, view.request.goals[0]);
  using enum tracking::Effort;
  constexpr std::array<tracking::Effort, level_count> efforts{gentle, medium, fine};
  const tracking::Trail trail =
      tracking::follow_by_search({course, arm, view.request, context_}, 0, starts, {},
                                 efforts.at(layer.level), &layer.dead_ends[scene]);

  bool is_stuck = true;
  for (Node* parent : parents) {
    const bool is_found =
        has_arrived(trail, course) && std::ranges::equal(parent->state, trail.path[0]);
    is_stuck = is_stuck && !is_found;
    if (is_stuck) {
      parent->stuck_at_level = layer.level;
      last_failed_step_ = std::max(last_failed_step(), step);
      continue;
    }
    add_end_of_tool_path(*parent, trail.path.back(), is_found);
  }
}

// A parent that has not been tried counts as if many legs from it had timed out, so it is planned
// last.
void Graph::add_end_of_tool_path(Node& parent, StateView end, bool is_tried) {
  constexpr int doubt = 10;
  parent.has_followers = true;
  parent.followers.push_back(&nodes_.emplace_back(Node{.state = {end.begin(), end.end()},
                                                       .leader = &parent,
                                                       .is_predicted = true,
                                                       .timeouts = is_tried ? 0 : doubt}));
}

Choices& Graph::choices_of(std::size_t step, const std::vector<Node*>& parents) {
  // Each of the first few parents is a first guess for the solver.
  constexpr std::size_t most_starts = 8;
  Layer& layer = layers_[step];
  Node& first = *parents.front();
  const State idle = idle_values(step, first);
  std::vector<Posture>& postures = layer.postures[idle].first;
  int& levels = layer.postures[idle].second;
  Choices& choices = layer.choices[{next_scene(step, first), idle}];
  choices.scene = next_scene(step, first);
  choices.idle_values = idle;
  choices.postures = &postures;
  if (levels > layer.level && choices.nodes.size() == postures.size()) return choices;

  inspect(step, first, [&](const StepView& view) {
    std::vector<State> starts(std::min(parents.size(), most_starts));
    for (std::size_t i = 0; i < starts.size(); ++i) starts[i] = parents[i]->state;
    for (; levels <= layer.level; ++levels)
      add_postures(view.request, layer.model->arm(), starts, levels, postures, context_);
    const auto checker = view.request.host.find<Checker>();
    const auto goals = view.request.host.find<GoalChecker>();
    for (const Posture& posture : std::span(postures).subspan(choices.nodes.size())) {
      const State& state = posture.turns.front();
      bool is_free = checker->is_free(state, context_);
      if (!is_free) {
        goals->allow_contacts(state, /*only=*/true, context_);
        is_free = checker->is_free(state, context_);
      }
      choices.nodes.emplace_back(is_free ? posture.turns.size() : 0);
    }
  });
  return choices;
}

void Graph::list_followers(std::size_t step, Node& parent, std::vector<Option>& options) {
  for (Node*& follower : parent.followers) {
    follower->scene = next_scene(step, parent);
    // Such a motion most likely fails, so it is planned only when the coarse graph has failed.
    if (follower->is_unknown && layers_[step].level == 0) continue;
    if (const double through = weight(step, parent, *follower);
        is_live(*follower) && through < unbounded)
      options.push_back({Option::planned_or_led, parent.distance + through, &follower});
  }
}

void Graph::list_postures(std::size_t step, const std::vector<Node*>& parents,
                          std::vector<Option>& options, std::set<const Node*>& leading_on) {
  Choices& choices = choices_of(step, parents);
  std::vector<bool> leads_on(parents.size());
  for (std::size_t p = 0; p < choices.nodes.size(); ++p) {
    const Posture& posture = (*choices.postures)[p];
    const std::size_t first = options.size();
    for (std::size_t turn = 0; turn < choices.nodes[p].size(); ++turn) {
      Node*& node = choices.nodes[p][turn];
      if (node != nullptr && !is_live(*node)) continue;
      Option option{Option::other_turn,   unbounded,   &node, &choices,
                    &posture.turns[turn], posture.goal};
      for (std::size_t i = 0; i < parents.size(); ++i) {
        const Node& parent = *parents[i];
        const double through = node != nullptr ? weight(step, parent, *node)
                                               : estimate(step, parent, *option.state, 0);
        if (through == unbounded) continue;
        leads_on[i] = true;
        ++layers_[step].edge_count;
        option.distance = std::min(option.distance, parent.distance + through);
        if (node != nullptr && outcome(step, parent, *node) != nullptr)
          option.rank = Option::planned_or_led;
      }
      if (option.distance < unbounded) options.push_back(option);
    }
    const std::span turns = std::span(options).subspan(first);
    if (turns.empty()) continue;
    Option::Rank& rank = std::ranges::min_element(turns, {}, &Option::distance)->rank;
    rank = std::min(rank, Option::best_turn);
  }
  for (std::size_t i = 0; i < parents.size(); ++i) {
    if (leads_on[i]) leading_on.insert(parents[i]);
  }
}

std::vector<Node*> Graph::choose_nodes(std::size_t step, const std::vector<Node*>& parents) {
  context_.throw_if_stopped();
  Layer& layer = layers_[step];
  if (!layer.model) inspect(step, *parents.front(), [](const StepView& /*view*/) {});
  const bool is_free = layer.kind == StepKind::free;
  if (!is_free) add_followers(step, parents);

  std::vector<Option> options;
  std::set<const Node*> leading_on;
  std::map<std::pair<std::size_t, State>, std::vector<Node*>> groups;
  for (Node* parent : parents) {
    const std::size_t before = options.size();
    list_followers(step, *parent, options);
    if (options.size() > before) leading_on.insert(parent);
    if (is_free) groups[{next_scene(step, *parent), idle_values(step, *parent)}].push_back(parent);
  }
  layer.edge_count = 0;
  for (const auto& [key, group] : groups) list_postures(step, group, options, leading_on);
  for (Node* parent : parents) {
    if (leading_on.contains(parent)) continue;
    parent->dead_in = epoch_;
    last_failed_step_ = std::max(last_failed_step(), step);
  }

  // A motion with two goals, such as two grasps, leads each parent to two nodes.
  const std::size_t count = std::min(options.size(), is_free ? width_ : 2 * width_);
  std::ranges::partial_sort(options, options.begin() + static_cast<std::ptrdiff_t>(count), {},
                            [](const Option& each) { return std::pair(each.rank, each.distance); });
  std::vector<Node*> chosen;
  chosen.reserve(count);
  for (const Option& option : std::span(options).first(count)) {
    Node*& node = *option.node;
    if (node == nullptr)
      node = &nodes_.emplace_back(Node{.state = *option.state,
                                       .scene = option.choices->scene,
                                       .goal = option.goal,
                                       .choices = option.choices});
    node->distance = option.distance;
    chosen.push_back(node);
  }
  std::ranges::stable_sort(chosen, {}, &Node::distance);
  return chosen;
}

bool Graph::has_edge(std::size_t step, Node& from, const Node& to) {
  if (to.leader != nullptr) return to.leader == &from;
  return to.scene == next_scene(step, from) && to.choices->idle_values == idle_values(step, from);
}

const Outcome* Graph::outcome(std::size_t step, const Node& from, const Node& to) const {
  const auto found = std::ranges::find(from.outcomes, &to, &Outcome::to);
  return found != from.outcomes.end() && found->level >= layers_[step].level ? &*found : nullptr;
}

// The least time alone would have the search plan every edge that might gain a little. So each
// layer learns from its legs. What made all of them slower probably slows the others too, and each
// leg that is planned raises the gain that another must promise.
double Graph::estimate(std::size_t step, const Node& from, StateView to, int timeouts) const {
  constexpr double gain_for_each_leg = 0.006;
  const Layer& layer = layers_[step];
  const double count = layer.leg_count;
  const double learned = layer.kind == StepKind::free ? (count - 1) / (count + 2) : 1;
  return layer.model->least_time(from.state, to) *
             (1 + gain_for_each_leg * count + from.timeouts + timeouts) +
         (count > 0 ? learned * layer.least_excess : 0) + layer.model->travel_price(from.state, to);
}

double Graph::weight(std::size_t step, const Node& from, const Node& to) const {
  const Outcome* const known = outcome(step, from, to);
  return known != nullptr ? known->weight : estimate(step, from, to.state, to.timeouts);
}

Leg Graph::plan_leg(const LegRequest& request, Node& from) {
  const auto began = std::chrono::steady_clock::now();
  Leg leg = job_.plan(request, context_);
  context_.count("legs_planned", 1);
  if (leg.status == Status::ok) {
    seconds_well_spent_ +=
        std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
  } else {
    last_failed_step_ = std::max(last_failed_step(), request.start.step);
  }
  from.is_invalid = leg.status == Status::invalid_start;
  return leg;
}

void Graph::note_leg(std::size_t step, Node& from, Node& to, const Leg& leg) {
  Layer& layer = layers_[step];
  const double seconds = layer.model->time_of(leg);
  ++layer.leg_count;
  layer.least_excess =
      std::clamp(seconds - layer.model->least_time(from.state, to.state), 0.0, layer.least_excess);
  from.outcomes.push_back(
      {&to, leg.number, seconds + layer.model->travel_price(from.state, to.state)});
}

bool Graph::plan_edge(std::size_t step, Node& from, Node& to) {
  const Layer& layer = layers_[step];
  LegRequest request{{step, next_scene(step, from), from.state}, to.goal};
  if (to.leader == nullptr) {
    request.end = to.state;
    // Two postures may not be joined at all, and then the others must get their turn.
    // A leg that is cut short makes the result depend on the clock, so even a short time limit
    // gives a leg long enough for all but the hardest.
    const double whole = layer.model->time_limit();
    if (layer.edge_count > 1 && layer.level + 1 < level_count)
      request.time_limit =
          std::max(whole / (layer.level == 0 ? 128 : 16), std::min(whole / 8, 0.25));
  }
  const Leg leg = plan_leg(request, from);
  std::erase_if(from.outcomes, [&](const Outcome& each) { return each.to == &to; });
  if (leg.status != Status::ok) {
    const bool is_late = leg.status == Status::timeout;
    from.outcomes.push_back({.to = &to, .level = is_late ? layer.level : level_count});
    if (is_late) context_.count("legs_timed_out", 1);
    from.timeouts += is_late ? 1 : 0;
    to.timeouts += is_late ? 1 : 0;
    to.is_invalid = leg.status == Status::invalid_goal;
    return false;
  }

  bool is_as_predicted = true;
  if (to.leader != nullptr) {
    const State idle = idle_values(step + 1, to);
    const std::optional<std::size_t> scene = std::exchange(to.next_scene, std::nullopt);
    // In the robot's own metric. Further off, what was predicted from the node is of no use.
    constexpr double near = 0.1;
    const bool is_near = layer.model->arm().space().distance(to.state, leg.path.back()) < near;
    to.state.assign(leg.path.back().begin(), leg.path.back().end());
    to.is_predicted = to.is_unknown = false;
    is_as_predicted = is_near && idle == idle_values(step + 1, to) &&
                      (!scene || scene == next_scene(step + 1, to));
    if (!is_as_predicted) {
      to.followers.clear();
      to.has_followers = false;
    }
  }
  note_leg(step, from, to, leg);
  return is_as_predicted;
}

Node* Graph::plan_open(std::size_t step, Node& from) {
  if (!layers_[step].model) inspect(step, from, [](const StepView& /*view*/) {});
  const std::size_t scene = next_scene(step, from);
  const Leg leg = plan_leg({{step, scene, from.state}}, from);
  if (leg.status != Status::ok) return nullptr;
  const StateView end = leg.path.back();
  Node& to = nodes_.emplace_back(Node{{end.begin(), end.end()}, scene, 0, &from});
  from.followers.push_back(&to);
  note_leg(step, from, to, leg);
  return &to;
}

bool Graph::refine(std::size_t first, std::size_t last) {
  bool has_refined = false;
  for (Layer& layer : std::span(layers_).subspan(first, last - first)) {
    if (layer.level + 1 == level_count) continue;
    ++layer.level;
    has_refined = true;
  }
  if (has_refined) ++epoch_;
  return has_refined;
}

void Graph::start_afresh() {
  ++epoch_;
  last_failed_step_.reset();
}

double Graph::patience() const {
  return last_failed_step_ ? layers_[*last_failed_step_].model->time_limit() : unbounded;
}

}  // namespace vernier::posture_graph
