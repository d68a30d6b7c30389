// Maps, robots, checkers and sensors.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <future>
#include <set>
#include <vernier/segment.hpp>

#include "bench/random_queries.hpp"
#include "drive/trip.hpp"
#include "run/final_check.hpp"
#include "verify/trial.hpp"

namespace vernier::host {
namespace {

void expect(bool holds, const char* what_to_mend) {
  if (!holds) fail(what_to_mend);
}

/// A world with the plugin in it, made from the first sample file that it takes.
std::unique_ptr<StandaloneWorld> sample_world(Trial& trial) {
  const std::vector<ConfigNode> configs = trial.candidate_configs();
  if (configs.size() == 1) return trial.world(configs.front());
  for (const ConfigNode& config : configs) {
    try {
      return trial.world(config);
    } catch (const Error& error) {
      if (error.status() != Status::bad_input) throw;
    }
  }
  skip("it takes none of the sample files; give it one with --config");
}

void check_grid(const Grid& grid) {
  const Frame& f = grid.frame();
  expect(f.width > 0 && f.height > 0, "the frame has no cells");
  expect(f.step_x > 0 && f.step_y > 0 && f.unit_x > 0 && f.unit_y > 0 &&
             std::isfinite(f.cell_width() + f.cell_height() + f.origin.x + f.origin.y + f.yaw),
         "the frame's steps and units must be above zero, and all of it finite");
  const GridState state = grid.state();
  std::vector<float> copy(f.cell_count());
  grid.read(f.bounds(), copy.data());
  for (const float cost : copy) {
    expect(cost > 0, "a cost is zero, negative or NaN; a blocked cell costs +infinity");
    expect(cost == blocked || (cost >= state.min_cost && cost <= state.max_cost),
           "a cost lies outside min_cost and max_cost, which searches rely on");
  }
  expect(std::equal(copy.begin(), copy.end(), grid.costs()), "`read` and `costs` disagree");
}

void check_assembly(const Assembly& assembly, std::size_t dimension, bool is_robot) {
  std::set<std::string> earlier{""};
  for (const Body& body : assembly.bodies) {
    expect(!is_robot || earlier.contains(body.parent), "give each link after its parent");
    expect(earlier.insert(body.name).second, "give each body a name of its own");
    expect(body.variable < static_cast<int>(dimension),
           "a body's variable is not one of the robot's joints");
    expect(body.motion == Motion::fixed ||
               std::abs(std::hypot(body.axis[0], body.axis[1], body.axis[2]) - 1) < 1e-9,
           "a joint's axis must be of unit length");
    for (const Shape& shape : body.shapes) {
      for (const double value : shape.vertices)
        expect(std::isfinite(value), "a mesh's vertex is not finite");
      for (const std::size_t index : shape.triangles) {
        expect(index < shape.vertices.size() / 3, "a triangle names a vertex that its mesh lacks");
      }
      expect(shape.type == ShapeType::mesh || shape.dimensions[0] > 0, "a primitive has no size");
    }
  }
}

void check_map(Trial& trial) {
  const auto loaded = sample_world(trial);
  const World& world = loaded->world;
  if (const auto scene = world.dependencies().map.find<Geometry>())
    check_assembly(scene->assembly(), 0, false);
  if (world.grid() == nullptr) return;
  const Grid& grid = *world.grid();
  check_grid(grid);
  const auto editor = world.dependencies().map.find<GridEditor>();
  const GridView view = grid.view();
  for (int i = 0; i < 20 && editor; ++i) {
    const Cell cell{trial.below(view.frame.width), trial.below(view.frame.height)};
    const float cost = view.is_free(cell) && i % 2 == 0 ? blocked : 1000.0F + static_cast<float>(i);
    std::uint64_t revision = grid.state().revision;
    editor->fill({cell.x, cell.y, cell.x + 1, cell.y + 1}, cost, loaded->call.context());
    expect(view.cost(cell) == cost, "the pointer from `costs` must show later changes");
    bool is_logged = false;
    grid.catch_up(revision, [&](Box box) {
      is_logged =
          is_logged || (box.x0 <= cell.x && cell.x < box.x1 && box.y0 <= cell.y && cell.y < box.y1);
    });
    expect(is_logged,
           "a change is missing from the change log; derive from CostGrid, or use ChangeLog");
  }
  check_grid(grid);
}

void check_robot(Trial& trial) {
  const auto loaded = sample_world(trial);
  const World& world = loaded->world;
  const Space& space = world.space();
  std::set<std::string> names{""};
  for (const Joint& joint : space.joints) {
    expect(names.insert(joint.name).second, "give each joint a name of its own");
    expect(joint.lower <= joint.upper && std::isfinite(joint.upper - joint.lower),
           "each joint needs finite limits, the lower first; for one that wraps, they span a turn");
    expect(joint.weight > 0 && joint.max_velocity >= 0,
           "a weight must be above zero, and a velocity limit not below");
  }
  expect(space.radius >= 0 && std::isfinite(space.radius),
         "the radius must be finite and not negative");
  if (const auto links = world.dependencies().robot.find<Geometry>())
    check_assembly(links->assembly(), space.dimension(), true);
}

void check_curves(Trial& trial) {
  const auto loaded = sample_world(trial);
  const World& world = loaded->world;
  const Steering* const steering = world.steering();
  if (steering == nullptr) skip("with these parameters it moves in straight lines");
  const Space& space = world.space();
  for (const Query& query : random_queries(world, 200, trial.random()())) {
    const auto& from = std::get<State>(query.start);
    const auto& to = std::get<State>(query.goal);
    Path chords = steering->connect(from, to);
    const std::string curve = "the curve from " + spell_state(from) + " to " + spell_state(to);
    if (chords.empty() != std::isinf(steering->distance(from, to)))
      fail(curve + " must have a finite distance exactly if it has chords");
    if (chords.empty()) continue;
    // Curves may leave the limits, and planners then drop them.
    Space unlimited = space;
    for (Joint& joint : unlimited.joints) {
      if (!joint.wraps) std::tie(joint.lower, joint.upper) = std::pair(-unbounded, unbounded);
    }
    if (const auto fault = check_form(chords, {from, to}, unlimited)) fail(curve + " " + *fault);
    for (std::size_t i = 1; i < chords.size(); ++i) {
      if (const char* reason = steering->violation(chords[i - 1], chords[i]))
        fail(curve + " breaks the robot's own rule: it " + reason);
    }
    const State end = steering->interpolate(from, to, 1);
    if (!(space.distance(end, space.unwrap(to, end)) < 1e-6))
      fail(curve + " must end at its goal when it is interpolated");
  }
}

/// Tries states on the surface of each tube around a motion that the checker passes.
void check_tube(const TubeChecker& tubes, const Checker& checker, const std::array<State, 2>& ends,
                std::mt19937_64& random, Context context) {
  Path motion;
  for (const State& end : ends) motion.add(end);
  for (const double radius : {0.03, 0.1, 0.4}) {
    if (tubes.first_unproved(motion.states(), {&radius, 1}, context) == 0) return;
    for (int i = 0; i < 40; ++i) {
      State state = interpolate(ends[0], ends[1], random_unit(random));
      for (double& value : state) value += random() % 2 == 0 ? radius : -radius;
      expect(checker.is_free(state, context), "it passes a tube that holds a blocked state");
    }
  }
}

/// Each motion's verdict, after holding it against the verdicts on its states.
std::vector<bool> judge_motions(const World& world, std::uint64_t seed, Context context) {
  std::mt19937_64 random(seed);
  const Checker& checker = world.checker();
  const auto tubes = world.dependencies().checker.find<TubeChecker>();
  const auto screen = world.dependencies().checker.find<Screen>();
  std::vector<bool> verdicts;
  for (int round = 0; round < 100; ++round) {
    std::array<State, 2> ends;
    for (State& end : ends) {
      for (const Joint& joint : world.space().joints)
        end.push_back(std::lerp(joint.lower, joint.upper, random_unit(random)));
    }
    // In a crowded world, only a short motion from a free state is likely to pass.
    if (round % 10 == 0) ends[0] = std::get<State>(random_queries(world, 1, random())[0].start);
    ends[1] = interpolate(ends[0], ends[1], round % 10 == 0 ? 1e-3 : round % 2 == 0 ? 0.1 : 0.6);
    Path samples;
    for (int i = 0; i <= 200; ++i) samples.add(interpolate(ends[0], ends[1], i / 200.0));
    std::size_t first = 0;
    for (; first < samples.size() && checker.is_free(samples[first], context); ++first) {
      if (world.grid() == nullptr) continue;
      const GridView map = world.grid()->view();
      expect(free_cell_at(map, map.frame.to_grid(to_point(samples[first]))).has_value(),
             "it passes a state inside one of the map's blocked cells; read the map, and catch up "
             "in `update`");
    }
    expect(!screen || screen->find_suspect(samples.states(), Screen::Find::first, context) <= first,
           "its screen passes a state that is blocked");
    expect(checker.first_blocked(samples.states(), context) == first,
           "a batch and single states get different answers");
    const bool is_free = checker.is_free(ends[0], ends[1], context);
    expect(!is_free || first == samples.size(),
           "it passes a motion through a state that it calls blocked; a motion "
           "must be proved along its whole length, not sampled");
    expect(checker.is_free(ends[1], ends[0], context) == is_free,
           "a motion and its reverse get different answers");
    expect(first == samples.size() || !checker.why_blocked(samples[first], context).empty(),
           "why_blocked says nothing");
    if (tubes && is_free) check_tube(*tubes, checker, ends, random, context);
    verdicts.push_back(is_free);
  }
  expect(std::count(verdicts.begin(), verdicts.end(), true) > 0, "it passes no motion at all");
  return verdicts;
}

void check_checker(Trial& trial, bool on_threads) {
  const auto loaded = trial.world(trial.config(trial.random_map()));
  const World& world = loaded->world;
  const std::uint64_t seed = trial.random()();
  const auto judge = [&] { return judge_motions(world, seed, loaded->call.context()); };
  const std::vector<bool> alone = judge();
  if (on_threads) {
    std::array others{std::async(std::launch::async, judge), std::async(std::launch::async, judge)};
    expect(judge() == alone && others[0].get() == alone && others[1].get() == alone,
           "its answers change when threads call it at once; const members must share no scratch "
           "space");
  } else if (world.grid() != nullptr && trial.venue() != Venue::own) {
    trial.beat();
    loaded->world.change({.changes = {{{2, 2}, {7, 7}, blocked}}}, loaded->call);
    judge();
    if (const auto inflated = world.dependencies().checker.find<Grid>()) check_grid(*inflated);
  }
}

/// Holds each gradient to the change in its distance over a small step along it.
void check_distances(Trial& trial) {
  constexpr std::size_t tries = 100;
  constexpr double step = 1e-5;
  const auto loaded = trial.world(trial.config(trial.random_map()));
  const auto distances = loaded->world.dependencies().checker.find<Distances>();
  if (!distances) skip("it offers none in this world");
  const auto pairs_at = [&](const State& state) {
    return distances->nearest_pairs({state.data(), 1, state.size()}, {.most = 3},
                                    loaded->call.context());
  };
  std::size_t wrong = 0;
  for (Query& query : random_queries(loaded->world, tries, trial.random()())) {
    auto& state = std::get<State>(query.start);
    // At a cell's centre, two obstacles are often equally near.
    for (double& value : state) value += 0.01 * random_unit(trial.random());
    const std::vector<NearPair> pairs = pairs_at(state);
    expect(std::ranges::is_sorted(pairs, {}, &NearPair::distance) && pairs.size() <= 3,
           "give the nearest pairs first, and no more than are asked for");
    if (pairs.empty()) continue;
    expect(pairs[0].distance >= 0, "a distance is negative or NaN");
    double expected = 0;
    for (std::size_t j = 0; j < state.size(); ++j) {
      state[j] += step * pairs[0].gradient[j];
      expected += pairs[0].gradient[j] * pairs[0].gradient[j];
    }
    const std::vector<NearPair> moved = pairs_at(state);
    const double slope = moved.empty() ? 0 : (moved[0].distance - pairs[0].distance) / step;
    if (!(std::abs(slope - expected) <= 0.01 + 0.1 * expected)) ++wrong;
    trial.beat();
  }
  expect(wrong <= tries / 5, "its gradients are not the derivatives of its distances");
}

/// For a checker that claims to follow a 3-D scene.
void check_following(Trial& trial) {
  const auto loaded = trial.world(trial.config(trial.random_map()));
  World& world = loaded->world;
  const std::uint64_t seed = trial.random()();
  const std::vector<bool> before = judge_motions(world, seed, loaded->call.context());
  const Query free = random_queries(world, 1, seed).front();
  const auto is_free_after = [&](const SceneChange& change) {
    world.change({.scene_changes = {change}}, loaded->call);
    world.update_checker(loaded->call);
    return world.checker().is_free(std::get<State>(free.start), loaded->call.context());
  };
  const std::vector<std::pair<SceneChange, bool>> steps{
      {SceneChange::add("name = 'fog'\nsphere = 5"), false},
      {SceneChange::move("fog", Vector3{20, 0, 0}), true},
      {SceneChange::add_cloud("name = 'fog'\nradius = 5", {20, 0, 0, 1, 0, 0}), false},
      {SceneChange::remove("fog"), true}};
  for (const auto& [change, is_free] : steps) {
    expect(is_free_after(change) == is_free,
           "it misses a change to the scene; read ChangingScene::changes in `update`, with its "
           "point sets, or do not claim follows_scene");
  }
  expect(judge_motions(world, seed, loaded->call.context()) == before,
         "its answers differ once the changes to the scene are undone");
}

void check_sensor(Trial& trial) {
  const auto loaded = trial.world(trial.config(trial.random_map()));
  const World& world = loaded->world;
  const auto choice = loaded->registry.choose(trial.table(), "sensor");
  const Instance first(*choice, world.dependencies(), loaded->call);
  const Instance second(*choice, world.dependencies(), loaded->call);
  const Frame& frame = world.grid()->frame();
  for (const Query& query : random_queries(world, 20, trial.random()())) {
    const Pose pose{std::get<State>(query.start)[0], std::get<State>(query.start)[1],
                    6 * random_unit(trial.random())};
    const Scan scan = first.require<Sensor>()->scan(pose, loaded->call.context());
    expect(!scan.ranges.empty() && scan.range_min >= 0 && scan.range_max > scan.range_min &&
               std::isfinite(scan.bearing(1)),
           "a scan needs rays, finite angles, and 0 <= range_min < range_max");
    expect(scan.pose.x == pose.x && scan.pose.y == pose.y,
           "a scan must carry the pose that it was taken from");
    const auto same = [](float a, float b) { return a == b || (std::isnan(a) && std::isnan(b)); };
    const std::vector<float> again =
        second.require<Sensor>()->scan(pose, loaded->call.context()).ranges;
    expect(std::equal(scan.ranges.begin(), scan.ranges.end(), again.begin(), again.end(), same),
           "two instances with one seed gave different scans; take all randomness from "
           "context.seed()");
    // Noise and coarse marching may overshoot a little, and now and then miss a corner.
    std::size_t through = 0;
    for (std::size_t ray = 0; ray < scan.ranges.size(); ++ray) {
      const double sure = std::max(0.0, 0.8 * seen_range(scan, ray).value_or(0) - 0.5);
      const Point end{pose.x + sure * std::cos(scan.bearing(ray)),
                      pose.y + sure * std::sin(scan.bearing(ray))};
      through +=
          segment_cost(world.grid()->view(), frame.to_grid({pose.x, pose.y}), frame.to_grid(end))
                  .is_free()
              ? 0
              : 1;
    }
    expect(through <= scan.ranges.size() / 5,
           "its rays pass through walls; ray i leaves at heading + angle_min + i * "
           "angle_increment, and outside the map is blocked");
    trial.beat();
  }
}

void check_world_reloading(Trial& trial) {
  for (int round = 0; round < 3; ++round) {
    trial.reload();
    if (trial.plugin().kind == "sensor") {
      trial.runner(trial.config(trial.random_map()));
    } else {
      sample_world(trial);
    }
  }
}

}  // namespace

std::vector<Check> world_checks(const Plugin& plugin, Venue venue) {
  const Check reloading{"reloading", check_world_reloading};
  if (plugin.kind == "map") return {reloading, {"content", check_map}};
  if (plugin.kind == "robot" && plugin.offers(VERNIER_STEERING_ID))
    return {reloading, {"space", check_robot}, {"steering", check_curves}};
  if (plugin.kind == "robot") return {reloading, {"space", check_robot}};
  if (plugin.kind == "sensor") return {reloading, {"scans", check_sensor}};
  if (plugin.kind != "checker") return {};
  std::vector<Check> checks{reloading,
                            {"motions", [](Trial& trial) { check_checker(trial, false); }},
                            {"threads", [](Trial& trial) { check_checker(trial, true); }}};
  if (plugin.offers(VERNIER_DISTANCES_ID)) checks.push_back({"distances", check_distances});
  if (venue == Venue::arm && plugin.has(VERNIER_CLAIMS_FOLLOWS_SCENE))
    checks.push_back({"changes", check_following});
  return checks;
}

}  // namespace vernier::host
