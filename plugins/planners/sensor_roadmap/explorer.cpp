#include "explorer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "default_rules.hpp"
#include "paper_rules.hpp"
#include "picture.hpp"

namespace vernier::sensor_roadmap {
namespace {

/// The paper's lengths suit sites up to this size, in metres.
constexpr double coarsest_step = 0.1;
/// Where the world has no cells, the lattice reaches this many sites from the first pose.
constexpr int half_extent = 1 << 20;
constexpr int most_looks_for_footing = 4;
constexpr int scans_until_stale = 12;
/// A robot that gives up blames a field of view of fewer radians than this.
constexpr double narrowest_view = 0.5;

bool has_grain(const Scan& scan) { return scan.grain.step_x > 0 && scan.grain.step_y > 0; }

void check(const Scan& scan) {
  const Pose& pose = scan.pose;
  if (!std::isfinite(pose.x + pose.y + pose.heading)) {
    throw InputError("the scan's pose is not a finite position and heading");
  }
  if (scan.ranges.empty()) throw InputError("the scan has no ranges");
  if (!std::isfinite(scan.angle_min + scan.angle_increment) || scan.angle_increment == 0) {
    throw InputError("the scan needs a finite angle_min, and an angle_increment that is not zero");
  }
  if (!(scan.range_min >= 0 && scan.range_max > scan.range_min)) {
    throw InputError("the scan needs 0 <= range_min < range_max");
  }
  if (!(scan.noise >= 0 && scan.noise < 0.25)) {
    throw InputError("the scan's noise must be a fraction of the range, from 0 to below 0.25");
  }
}

Frame frame_for(const Scan& scan, const Space& robot, double resolution) {
  Frame frame{.unit_x = robot.joints[0].weight, .unit_y = robot.joints[1].weight};
  if (has_grain(scan)) {
    const Grain& grain = scan.grain;
    return {grain.width,  grain.height, {grain.origin_x, grain.origin_y},
            grain.step_x, grain.step_y, grain.yaw,
            frame.unit_x, frame.unit_y};
  }
  frame.width = frame.height = 2 * half_extent;
  frame.step_x = resolution / frame.unit_x;
  frame.step_y = resolution / frame.unit_y;
  frame.origin = {scan.pose.x - (half_extent + 0.5) * frame.step_x,
                  scan.pose.y - (half_extent + 0.5) * frame.step_y};
  return frame;
}

bool is_same_lattice(const Frame& a, const Frame& b) {
  const auto agree_at = [&](GridPoint point) {
    const GridPoint other = b.to_grid(a.to_world(point));
    return std::hypot(other.x - point.x, other.y - point.y) < same_spot;
  };
  return a.width == b.width && a.height == b.height && agree_at({0, 0}) &&
         agree_at({1.0 * a.width, 0}) && agree_at({0, 1.0 * a.height}) &&
         std::abs(a.length({0, 0}, {1, 1}) / b.length({0, 0}, {1, 1}) - 1) < same_spot;
}

std::string describe(const Frame& frame) {
  return fmt::format("{} x {} cells of {:g} from ({:g}, {:g})", frame.width, frame.height,
                     frame.step_x, frame.origin.x, frame.origin.y);
}

Move stop_for_lack_of_sight(Context context) {
  context.explain("the scans have too few readings between range_min and range_max to show a way");
  return Move::give_up("too_little_seen");
}

}  // namespace

CellLimits cell_limits(const Settings& settings, double step) {
  const CellLimits paper;
  const double scale = std::max(1.0, step / coarsest_step);
  const double max_radius = settings.max_radius.value_or(
      std::max(scale * paper.max_radius, settings.min_radius.value_or(0)));
  return {settings.threshold.value_or(scale * paper.threshold),
          settings.min_radius.value_or(std::min(scale * paper.min_radius, max_radius)), max_radius};
}

Explorer::Explorer(const Settings& settings, Space robot,
                   std::shared_ptr<RealtimeSearcher> searcher, std::optional<StoredRoadmap> stored)
    : settings_(settings), robot_(std::move(robot)), searcher_(std::move(searcher)) {
  if (!stored) return;
  stored_path_ = stored->path;
  // The first scan will tell, but a right guess keeps this work out of the first step.
  const bool is_exact = stored->roadmap.frame().width != 2 * half_extent;
  start_survey(std::move(stored->roadmap), std::move(stored->obstacles), is_exact);
}

void Explorer::begin(Point goal, Context /*context*/) {
  if (!std::isfinite(goal.x + goal.y)) throw Error(Status::invalid_goal, "the goal is not finite");
  ++trip_;
  goal_ = goal;
  pauses_ = 0;
  patience_ = Patience(settings_.patience);
  view_.reset();
  intended_.reset();
  rules_.reset();
  searcher_->forget();
  if (survey_ && survey_->lattice.frame.contains(survey_->lattice.frame.to_grid(goal)))
    start_trip();
}

std::optional<Pose> Explorer::step(const Scan& scan, Context context) {
  if (trip_ == 0) throw InputError("a trip must begin before its first step");
  context.throw_if_stopped();
  check(scan);
  if (!has_met_world_) meet_world(scan, context);
  if (!rules_) start_trip();
  return waypoint(choose(scan, context), scan.pose);
}

void Explorer::correct_goal(Point goal, Context /*context*/) {
  if (rules_) goal_on_lattice_ = on_lattice(goal);
  goal_ = goal;
}

void Explorer::end(Context context) {
  if (!has_met_world_) return;
  if (context.tracing()) draw(survey_->roadmap, context);
  if (rules_) rules_->end();
  rules_.reset();
  context.count("nodes", survey_->roadmap.node_count());
  context.count("links", survey_->roadmap.link_count());
  context.count("pauses", pauses_);
}

void Explorer::start_survey(Roadmap roadmap, Layer obstacles, bool is_exact) {
  const Frame frame = roadmap.frame();
  if (!has_usable_sites(frame))
    throw InputError("sensor_roadmap needs cells that are nearer square");
  if (robot_.radius > widest_robot_in_sites * std::min(frame.cell_width(), frame.cell_height())) {
    throw InputError(fmt::format("{}: it takes a robot radius of at most {} cells of {:g}",
                                 stored_path_.value_or("sensor_roadmap"), widest_robot_in_sites,
                                 frame.cell_width()));
  }
  rules_.reset();
  survey_ = std::make_unique<Survey>(Lattice(frame, is_exact, robot_.radius), std::move(roadmap),
                                     std::move(obstacles));
}

void Explorer::meet_world(const Scan& scan, Context context) {
  const Frame frame = frame_for(scan, robot_, settings_.resolution);
  if (!survey_) {
    start_survey(Roadmap(frame), {}, has_grain(scan));
  } else if (has_grain(scan) && !survey_->lattice.is_exact) {
    context.warn(*stored_path_ +
                 ": it is not on the map's cells, so an ideal sensor goes without it");
    start_survey(Roadmap(frame), {}, /*is_exact=*/true);
    has_set_stored_aside_ = true;
  } else if (has_grain(scan) && !is_same_lattice(survey_->lattice.frame, frame)) {
    throw InputError(
        fmt::format("{}: the roadmap is of another map: it has {}, and this one has {}",
                    *stored_path_, describe(survey_->lattice.frame), describe(frame)));
  } else if (survey_->lattice.is_exact != has_grain(scan)) {
    start_survey(std::move(survey_->roadmap), survey_->walls.obstacles(), has_grain(scan));
  }
  has_met_world_ = true;
}

GridPoint Explorer::on_lattice(Point goal) const {
  const Frame& frame = survey_->lattice.frame;
  if (!frame.contains(frame.to_grid(goal))) {
    throw Error(Status::invalid_goal,
                "the goal is outside the roadmap's extent of " + describe(frame));
  }
  return frame.to_grid(goal);
}

void Explorer::start_trip() {
  goal_on_lattice_ = on_lattice(goal_);
  const Errand errand{*survey_,         *searcher_, cell_limits(settings_, survey_->lattice.step()),
                      goal_on_lattice_, trip_,      patience_};
  if (settings_.paper_mode) {
    rules_ = std::make_unique<PaperRules>(errand);
  } else {
    rules_ = std::make_unique<DefaultRules>(errand);
  }
}

Move Explorer::choose(const Scan& scan, Context context) {
  const Lattice& lattice = survey_->lattice;
  const GridPoint position = lattice.frame.to_grid({scan.pose.x, scan.pose.y});
  if (!lattice.frame.contains(position)) {
    throw Error(Status::invalid_start,
                "the robot is outside the roadmap's extent of " + describe(lattice.frame));
  }
  if (rules_->is_busy()) return {Move::Kind::wait};

  if (std::exchange(needs_new_view_, false) || !view_ ||
      lattice.frame.length(view_spot_, position) > arrival_tolerance * lattice.step()) {
    view_ = View(lattice, scan, view_ ? &*view_ : nullptr);
    view_spot_ = position;
    scans_since_movement_ = 0;
  }
  if (view_->reach() < 0) {
    throw InputError(fmt::format(
        "the sensor cannot show a free cell beyond the robot's radius of {:g}: it "
        "needs a longer range or more rays, or the planner a coarser resolution{}",
        robot_.radius,
        std::abs(scan.angle_increment) * static_cast<double>(scan.ranges.size()) > 2 * full_turn
            ? "; the scan's angles look like degrees, and must be radians"
            : ""));
  }
  const Sighting sighting = view_->add(scan);
  const bool has_anything_moved = survey_->walls.update(sighting.suspect, sighting);
  rules_->learn(sighting, has_anything_moved);
  // Where things move, what the robot has seen from here goes stale, as if it were at a new spot.
  if (has_anything_moved || view_->has_movers() || scans_since_movement_ > 0)
    ++scans_since_movement_;
  needs_new_view_ = scans_since_movement_ > scans_until_stale;
  const Gaze& gaze = view_->gaze();
  if (const std::optional<Move> move = std::exchange(intended_, std::nullopt)) {
    const GridPoint to = move->kind == Move::Kind::finish ? goal_on_lattice_ : move->to;
    if (view_->has_footing() && view_->can_reach(to))
      return after_facing(*move, /*was_intended=*/true, context);
  }
  if (!rules_->directs_gaze() && gaze.looks_round() == 0) return Move::look(gaze.next_turn());
  const Move move = view_->has_footing() ? after_facing(rules_->decide(*view_, context),
                                                        /*was_intended=*/false, context)
                                         : find_footing(context);
  if (move.kind != Move::Kind::give_up || gaze.last().width >= narrowest_view || lattice.is_exact)
    return move;
  return stop_for_lack_of_sight(context);
}

Move Explorer::after_facing(const Move& move, bool was_intended, Context context) {
  if (survey_->lattice.is_exact ||
      (move.kind != Move::Kind::drive && move.kind != Move::Kind::finish))
    return move;
  const GridPoint to = move.kind == Move::Kind::finish ? goal_on_lattice_ : move.to;
  const Gaze& gaze = view_->gaze();
  const double bearing = view_->bearing_of(to);
  if (site_of(to) == site_of(view_->position()) || gaze.faces(bearing)) return move;
  if (was_intended && gaze.is_spent()) return stop_for_lack_of_sight(context);
  intended_ = move;
  return Move::look(gaze.last().turn_to_face(bearing));
}

Move Explorer::find_footing(Context context) {
  const bool is_exact = survey_->lattice.is_exact;
  const Gaze& gaze = view_->gaze();
  // A real robot may stand within the margin that the lattice adds to its radius.
  if (const auto footing = is_exact ? std::nullopt : view_->nearest_footing())
    return {Move::Kind::drive, *footing};
  if (gaze.looks_round() < most_looks_for_footing || patience_.wait())
    return is_exact || !gaze.last().is_full() ? Move::look(gaze.next_turn())
                                              : Move{Move::Kind::wait};
  context.explain("the scans show no room for the robot where it stands");
  return Move::give_up("no_room");
}

std::optional<Pose> Explorer::waypoint(const Move& move, Pose pose) {
  if (move.kind == Move::Kind::wait || move.kind == Move::Kind::look) {
    ++pauses_;
    if (move.kind == Move::Kind::wait) return pose;
    return Pose{pose.x, pose.y, std::remainder(pose.heading + move.turn, full_turn)};
  }
  needs_new_view_ = true;
  stop_reason_ = move.reason;
  if (move.kind == Move::Kind::give_up) return std::nullopt;
  const Frame& frame = survey_->lattice.frame;
  const Point to = move.kind == Move::Kind::finish ? goal_ : frame.to_world(move.to);
  return Pose{to.x, to.y,
              std::atan2((to.y - pose.y) * frame.unit_y, (to.x - pose.x) * frame.unit_x)};
}

}  // namespace vernier::sensor_roadmap
