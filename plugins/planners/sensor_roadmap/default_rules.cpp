#include "default_rules.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace vernier::sensor_roadmap {
namespace {

/// A step may do the work of expanding this many pieces, of which a scan uses up `scan_work`.
constexpr int step_budget = 1400;
constexpr int scan_work = 1000;
/// A real robot's lattice is finer, and it would spend most of its scans waiting.
constexpr int real_step_budget = 20000;
/// A node is linked to the nearest visited and unvisited nodes in each of this many directions.
constexpr int link_sectors = 8;
constexpr std::size_t most_link_candidates = 48;
/// An unvisited node's estimate is raised by this many sites, so that the robot keeps to old nodes
/// that are about as good.
constexpr double new_node_toll = 4;
/// A node duplicates an older one that is in sight and within this share of its cell's radius.
constexpr double duplicate_share = 0.5;
/// The robot scans this often to decide a neighbouring site that is neither clear nor closed.
constexpr int most_looks = 6;
/// A real robot explores afresh this often where scans are noisy, and where things move.
constexpr int fresh_starts_in_noise = 2;
constexpr int fresh_starts_among_movers = 4;

}  // namespace

DefaultRules::DefaultRules(const Errand& errand)
    : errand_(errand),
      roadmap_(errand.survey.roadmap),
      frontier_(roadmap_, errand.trip),
      trusts_links_(errand.survey.lattice.is_exact),
      doubts_walls_(!errand.survey.walls.closed().empty()) {
  errand.survey.walls.forgive();
  for (const Node node : roadmap_.nodes()) {
    if (!roadmap_[node].is_visited()) roadmap_.remove(node);
  }
}

bool DefaultRules::is_busy() {
  budget_ = is_exact() ? step_budget : real_step_budget;
  if (guide_is_busy_)
    guide_is_busy_ = guide_.advance(robot_, budget_) == Guide::Progress::searching;
  budget_ -= scan_work;
  return budget_ < 0;
}

void DefaultRules::learn(const Sighting& sighting, bool has_anything_moved) {
  has_noise_ = sighting.is_noisy;
  doubts_walls_ = doubts_walls_ || has_noise_ || !is_exact();
  if (fresh_walls_) fresh_walls_->update(sighting.blocked, sighting);
  if (has_anything_moved) {
    may_have_shorter_way_ = may_have_stale_walls_ = true;
    errand_.patience.note_movement();
  }
  if (!is_exact()) doubt_occupied_goal(sighting);
}

void DefaultRules::doubt_occupied_goal(const Sighting& sighting) {
  const Lattice& lattice = errand_.survey.lattice;
  const Site goal = site_of(errand_.goal);
  if (walls().is_open(goal)) return;
  const bool is_near = lattice.frame.length(robot_, errand_.goal) <= 2 * errand_.limits.min_radius;
  Bitmap unsure(box_around(goal, lattice.footprint.reach()));
  Bitmap core = unsure;
  unsure.fill(goal, lattice.footprint);
  core.fill(goal, is_near ? lattice.footprint : lattice.body);
  core.for_each([&](Site site) {
    if (sighting.blocked[site]) unsure.reset(site);
  });
  walls().forget(unsure);
}

Move DefaultRules::decide(const View& view, Context context) {
  robot_ = view.origin();
  const Guide::Progress progress = consult_guide();
  guide_is_busy_ = progress == Guide::Progress::searching;
  if (guide_is_busy_) return {Move::Kind::wait};

  const Cell cell(view, errand_.limits);
  const Node current = locate(view);
  if (!roadmap_[current].is_visited()) note_first_visit(current, cell);
  roadmap_.set_cell(current, cell.outline());
  review_links(current, view);
  close_loops(current, view);
  if (const auto move = approach_goal(current, cell)) return *move;
  if (progress == Guide::Progress::ready) {
    if (should_wait_out_detour()) return {Move::Kind::wait};
    if (const auto move = look_ahead(view)) return *move;
  }
  if (const auto move = resolve_neighbours(cell)) return *move;

  break_stall();
  const bool was_unexplored = frontier_.is_blank();
  frontier_.cover(current, cell, walls(), [&](GridPoint point) { return guide_.estimate(point); });
  if (progress == Guide::Progress::cut_off) return run_out(view, context);

  const auto next = frontier_.empty() ? std::nullopt : search(current, context);
  if (!guide_is_current_ && (!next || guide_.is_outdated_at(roadmap_[*next].position))) {
    restart_guide();
    return {Move::Kind::wait};
  }
  if (!next) {
    if (const auto move = look_round(view)) return *move;
    if (was_unexplored) return run_out(view, context);
    // The guide still sees a way, so a wall that once ended the frontier has gone.
    restart_frontier();
    return {Move::Kind::wait};
  }
  stalled_moves_ = roadmap_[*next].is_visited() ? stalled_moves_ + 1 : 0;
  return drive(*next);
}

Move DefaultRules::drive(Node node) {
  target_ = node;
  is_creeping_ =
      roadmap_.frame().length(robot_, roadmap_[node].position) < errand_.limits.min_radius / 2;
  guide_is_current_ = false;
  errand_.patience.drive_on();
  expected_distance_ = guide_.estimate(robot_);
  blocked_bearing_.reset();
  return {Move::Kind::drive, roadmap_[node].position};
}

bool DefaultRules::should_wait_out_detour() {
  const double detour = guide_.estimate(robot_) - expected_distance_;
  if (is_exact() || detour < 2 * errand_.limits.max_radius ||
      !errand_.patience.wait_before_detour())
    return false;
  guide_is_current_ = false;
  return true;
}

Move DefaultRules::look(double turn) {
  guide_is_current_ = guide_is_current_ && is_exact();
  return Move::look(turn);
}

std::optional<Move> DefaultRules::look_round(const View& view) {
  const auto turn = is_exact() ? std::nullopt : view.gaze().turn_to_complete();
  return turn ? std::optional(look(*turn)) : std::nullopt;
}

std::optional<Move> DefaultRules::look_ahead(const View& view) {
  if (is_exact()) return std::nullopt;
  const GridPoint ahead =
      guide_.point_ahead(robot_, std::min(errand_.limits.max_radius, view.reach()));
  const Gaze& gaze = view.gaze();
  const double bearing = view.bearing_of(ahead);
  Site last{};
  const auto is_clear = [&](Site site) { return view.is_clear(last = site); };
  if (is_passable(robot_, ahead, is_clear)) return std::nullopt;
  if (!gaze.has_covered(bearing)) return look(gaze.last().turn_to_face(bearing));
  const auto turn = view.turn_to_decide(last);
  return turn ? std::optional(look(*turn)) : std::nullopt;
}

void DefaultRules::end() {
  for (const Node node : std::exchange(duplicates_, {})) roadmap_.remove(node);
}

Guide::Progress DefaultRules::consult_guide() {
  if (guide_is_started_) {
    const Guide::Progress progress = guide_.advance(robot_, budget_);
    if (progress == Guide::Progress::searching || guide_is_current_) return progress;
    // The farther off the goal is, the less a correction changes the way there.
    const Frame& frame = roadmap_.frame();
    const bool has_new_goal =
        frame.length(guide_.goal(), errand_.goal) > 0.05 * frame.length(robot_, errand_.goal);
    if (progress == Guide::Progress::ready && !has_new_goal && !may_have_shorter_way_ &&
        !guide_.is_outdated_at(robot_))
      return progress;
  }
  restart_guide();
  return guide_.advance(robot_, budget_);
}

void DefaultRules::restart_guide() {
  guide_.restart(roadmap_.frame(), walls(), errand_.goal, robot_);
  guide_is_started_ = guide_is_current_ = true;
  may_have_shorter_way_ = false;
  errand_.searcher.forget();
}

void DefaultRules::restart_frontier() {
  frontier_.clear();
  errand_.searcher.forget();
}

void DefaultRules::break_stall() {
  if (stalled_moves_ < stall_limit_) return;
  restart_frontier();
  stalled_moves_ = 0;
  stall_limit_ *= 2;
}

Node DefaultRules::locate(const View& view) {
  const Survey& survey = errand_.survey;
  if (target_ != no_node) {
    const double miss = roadmap_.frame().length(view.position(), roadmap_[target_].position) /
                        survey.lattice.step();
    trusts_links_ = trusts_links_ && miss <= same_spot;
    if (miss <= arrival_tolerance) return target_;
    // There may be no link from this spot to the frontier.
    restart_frontier();
  }
  const auto known =
      node_at(survey, view.position(), trusts_links_ ? same_spot : arrival_tolerance);
  return target_ = known ? *known : roadmap_.add(view.position());
}

void DefaultRules::note_first_visit(Node node, const Cell& cell) {
  new_nodes_.insert(node);
  const auto is_original = [&](Node other) {
    const Place& place = roadmap_[other];
    return place.is_visited() && !new_nodes_.contains(other) && cell.contains(place.position);
  };
  if (std::ranges::any_of(roadmap_.near(robot_, duplicate_share * cell.radius()), is_original)) {
    duplicates_.push_back(node);
  }
}

std::optional<Move> DefaultRules::approach_goal(Node current, const Cell& cell) {
  if (cell.contains(errand_.goal)) return Move{Move::Kind::finish};
  // The cell may reach into the goal's site and yet not hold the goal.
  for (const GridPoint goal : just_inside(errand_.goal)) {
    if (!cell.sites()[site_of(goal)]) continue;
    const auto point = std::ranges::find(cell.points(), site_of(goal), site_of);
    if (point == cell.points().end()) continue;
    const Node node = roadmap_.add(*point);
    roadmap_.link(current, node, errand_.trip);
    return drive(node);
  }
  return std::nullopt;
}

std::optional<Move> DefaultRules::resolve_neighbours(const Cell& cell) {
  const auto [x, y] = site_of(robot_);
  const View& view = cell.view();
  std::optional<Move> move;
  for (const Site site : {Site{x + 1, y}, Site{x - 1, y}, Site{x, y + 1}, Site{x, y - 1}}) {
    if (view.is_clear(site) || !walls().is_open(site)) continue;
    if (is_exact() && view.gaze().looks_round() < most_looks) return look(view.gaze().next_turn());
    if (const auto turn = is_exact() ? std::nullopt : view.turn_to_decide(site)) {
      // A robot that is making headway has no need to know what lies behind it.
      if (is_creeping_) return look(*turn);
      continue;
    }
    walls().give_up(site);
    has_given_up_sites_ = doubts_walls_ = true;
    guide_is_current_ = false;
    move = {Move::Kind::wait};
  }
  return move;
}

void DefaultRules::review_links(Node current, const View& view) {
  const bool has_seen_all_round = view.has_seen_all_round();
  bool is_cut = false;
  for (const Link& link : roadmap_.links(current)) {
    const GridPoint to = roadmap_[link.to].position;
    if (view.can_reach(to)) {
      roadmap_.link(current, link.to, errand_.trip);
      continue;
    }
    const bool is_blocked = !walls().is_open(robot_, to);
    const bool is_of_this_trip = link.confirmed == errand_.trip;
    if (is_of_this_trip && trusts_links_ && !is_blocked) continue;
    is_cut = is_cut || (is_of_this_trip && (is_blocked || has_seen_all_round));
    if (is_blocked) {
      roadmap_.unlink(current, link.to);
    } else {
      roadmap_.link(current, link.to, 0);
    }
  }
  // Part of the frontier may now be out of reach.
  if (is_cut) restart_frontier();
}

void DefaultRules::close_loops(Node current, const View& view) {
  std::vector<Node> near = roadmap_.near(robot_, std::min(errand_.limits.max_radius, view.reach()));
  near.resize(std::min(near.size(), most_link_candidates));
  std::array<std::array<bool, link_sectors + 1>, 2> is_linked{};
  for (const Node node : near) {
    const Place& place = roadmap_[node];
    const double turns = angle_of(roadmap_.frame(), robot_, place.position) / full_turn;
    const auto sector = static_cast<std::size_t>((turns + 0.5) * link_sectors);
    bool& is_taken = is_linked[place.is_visited() ? 1 : 0][sector];
    if (node == current || is_taken || !view.can_reach(place.position)) continue;
    roadmap_.link(current, node, errand_.trip);
    is_taken = true;
  }
}

std::optional<Node> DefaultRules::search(Node current, Context context) {
  std::vector<Link> links = roadmap_.links(current);
  std::erase_if(links, [&](const Link& link) { return link.confirmed != errand_.trip; });
  const double toll = new_node_toll * errand_.survey.lattice.step();
  SearchGraph graph(roadmap_, current, std::move(links), [&](const Place& place) {
    return guide_.estimate(place.position) + (place.is_visited() ? 0 : toll);
  });
  if (const auto next = graph.next_move(errand_.searcher, no_node, context)) return next;
  // A node that was learned to be a dead end may have gained a link since.
  errand_.searcher.forget();
  return graph.next_move(errand_.searcher, no_node, context);
}

Move DefaultRules::run_out(const View& view, Context context) {
  guide_is_current_ = false;
  const auto is_open = [&](GridPoint point) { return walls().is_open(site_of(point)); };
  const bool is_occupied = std::ranges::none_of(just_inside(errand_.goal), is_open);
  const Gaze& gaze = view.gaze();
  if (!blocked_bearing_)
    blocked_bearing_ = is_occupied ? view.bearing_of(errand_.goal) : gaze.last().middle;
  // What it remembers of its blind sides may be out of date.
  if (const auto move = is_occupied ? std::nullopt : look_round(view)) return *move;
  if (errand_.patience.wait())
    return look(gaze.faces(*blocked_bearing_) ? 0 : gaze.last().turn_to_face(*blocked_bearing_));
  const int most_fresh_starts = may_have_stale_walls_       ? fresh_starts_among_movers
                                : has_noise_ && !is_exact() ? fresh_starts_in_noise
                                : doubts_walls_             ? 1
                                                            : 0;
  if (fresh_starts_ < most_fresh_starts && (is_exact() || !is_occupied)) {
    fresh_walls_.emplace(errand_.survey.lattice, Layer());
    ++fresh_starts_;
    has_given_up_sites_ = guide_is_started_ = may_have_stale_walls_ = false;
    restart_frontier();
    return {Move::Kind::wait};
  }
  if (is_occupied) {
    context.explain("the scans show no room for the robot at the goal");
    return Move::give_up("goal_occupied");
  }
  context.explain(
      std::string("nothing is left to explore: the walls seen leave the robot no way to the goal") +
      (has_given_up_sites_ ? ", though some gaps were too tight for the sensor to tell" : ""));
  return Move::give_up("no_way");
}

}  // namespace vernier::sensor_roadmap
