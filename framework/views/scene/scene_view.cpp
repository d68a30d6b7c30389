#include "scene/scene_view.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "scene/render_model.hpp"

namespace vernier::host {
namespace {

constexpr double scene_width = 1200;
constexpr double scene_height = 860;
constexpr Colour scenery_colour{0xc3cad2};
constexpr Colour sensed_colour{0x7fb8c4};
constexpr Colour base_colour{0x6f7a86};
constexpr Colour carried_colour{0xf2b134};
constexpr Colour start_colour{0x58b87a};
constexpr Colour goal_colour{0x9470d6};
constexpr Colour between_colour{0x5aa0e0};
/// A job with more steps than this gets a thinner track, and the goal frames of its last step only.
constexpr std::size_t few_steps = 12;
constexpr double far_away = std::numeric_limits<double>::infinity();

/// Triangles in the world that share a colour.
struct Solid : Surface {
  Colour colour;
  bool is_scenery = false;
};

/// An orthographic view: to x and y in pixels, and a depth in the same unit.
class Camera {
 public:
  /// Frames the robot, and as much of the scenery as lies near it.
  Camera(double azimuth, const std::vector<Solid>& solids, const std::vector<Vector3>& also,
         double zoom)
      : turn_(Transform::turn({1, 0, 0}, 2.05) * Transform::turn({0, 0, 1}, azimuth)) {
    Spot low{far_away, far_away};
    Spot high{-far_away, -far_away};
    const auto include = [&](const Vector3& point, Spot least, Spot most) {
      const Vector3 at = turn_ * point;
      const Spot spot{std::clamp(at[0], least.x, most.x), std::clamp(at[1], least.y, most.y)};
      low = {std::min(low.x, spot.x), std::min(low.y, spot.y)};
      high = {std::max(high.x, spot.x), std::max(high.y, spot.y)};
    };
    Spot least{-far_away, -far_away};
    Spot most{far_away, far_away};
    for (const Vector3& point : also) include(point, least, most);
    for (const bool scenery : {false, true}) {
      for (const Solid& solid : solids) {
        if (solid.is_scenery != scenery) continue;
        for (const Vector3& point : solid.extent()) include(point, least, most);
      }
      const double reach = 0.3 * std::max(high.x - low.x, high.y - low.y);
      least = {low.x - reach, low.y - reach};
      most = {high.x + reach, high.y + reach};
    }
    scale_ = 0.94 * zoom *
             std::min(scene_width / std::max(high.x - low.x, 1e-3),
                      scene_height / std::max(high.y - low.y, 1e-3));
    shift_ = {zoom * scene_width / 2 - scale_ * (low.x + high.x) / 2,
              zoom * scene_height / 2 - scale_ * (low.y + high.y) / 2};
  }

  Vector3 operator()(const Vector3& point) const {
    const Vector3 at = turn_ * point;
    return {at[0] * scale_ + shift_.x, at[1] * scale_ + shift_.y, at[2] * scale_};
  }

 private:
  Transform turn_;
  double scale_ = 1;
  Spot shift_;
};

/// A depth buffer with flat shading.
class Raster {
 public:
  explicit Raster(double zoom)
      : image(static_cast<int>(scene_width * zoom), static_cast<int>(scene_height * zoom),
              Colour{0xf7f8fa}),
        depth_(image.pixels.size(), far_away) {}

  /// Returns how many pixels it painted.
  std::size_t draw(const Solid& solid, const Camera& camera) {
    std::vector<Vector3> corners(solid.corners.size());
    std::ranges::transform(solid.corners, corners.begin(), camera);
    std::size_t painted = 0;
    const auto draw_at = [&](const Vector3& shift) {
      for (std::size_t i = 0; i + 3 <= corners.size(); i += 3)
        painted +=
            fill(corners[i] + shift, corners[i + 1] + shift, corners[i + 2] + shift, solid.colour);
    };
    if (solid.copies.empty()) draw_at({});
    const Vector3 origin = camera({});
    for (const Vector3& copy : solid.copies) draw_at(camera(copy) - origin);
    return painted;
  }

  /// Darkens the near side of each jump in depth, which tells apart faces that are lit alike.
  void outline() {
    const auto width = static_cast<std::size_t>(image.width);
    for (std::size_t i = width; i + width < depth_.size(); ++i) {
      const auto bends = [&](std::size_t step) {
        return depth_[i - step] + depth_[i + step] - 2 * depth_[i] > 6;
      };
      if (bends(1) || bends(width))
        image.pixels[i] = mix({image.pixels[i] & 0xffffff}, palette::ink, 0.6).pixel();
    }
  }

  /// Lets another rendering show through this one.
  void blend(const Raster& other, double share) {
    for (std::size_t i = 0; i < depth_.size(); ++i) {
      if (other.depth_[i] >= depth_[i]) continue;
      image.pixels[i] =
          mix({image.pixels[i] & 0xffffff}, {other.image.pixels[i] & 0xffffff}, share).pixel();
    }
  }

  Image image;

 private:
  std::size_t fill(const Vector3& a, const Vector3& b, const Vector3& c, Colour colour) {
    const Vector3 u{b[0] - a[0], b[1] - a[1], b[2] - a[2]};
    const Vector3 v{c[0] - a[0], c[1] - a[1], c[2] - a[2]};
    const Vector3 normal{u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2],
                         u[0] * v[1] - u[1] * v[0]};
    if (normal[2] == 0) return 0;
    const double facing = (0.30 * normal[0] + 0.72 * normal[1] + 0.62 * normal[2]) /
                          std::copysign(std::hypot(normal[0], normal[1], normal[2]), normal[2]);
    const std::uint32_t pixel =
        mix(Colour{0x161a20}, colour, 0.68 + 0.32 * std::clamp(facing, -0.3, 1.0)).pixel();

    const auto span = [&](std::size_t axis, int size) {
      const auto [low, high] = std::minmax({a[axis], b[axis], c[axis]});
      return std::pair{static_cast<int>(std::clamp<double>(std::ceil(low), 0, size)),
                       static_cast<int>(std::clamp<double>(std::floor(high), -1, size - 1))};
    };
    const auto [left, right] = span(0, image.width);
    const auto [top, bottom] = span(1, image.height);
    std::size_t painted = 0;
    for (int y = top; y <= bottom; ++y) {
      for (int x = left; x <= right; ++x) {
        const double s = ((x - a[0]) * v[1] - (y - a[1]) * v[0]) / normal[2];
        const double t = ((y - a[1]) * u[0] - (x - a[0]) * u[1]) / normal[2];
        if (s < -1e-9 || t < -1e-9 || s + t > 1 + 1e-9) continue;
        std::uint32_t& shown = image.at(x, y);
        double& nearest = depth_[static_cast<std::size_t>(&shown - image.pixels.data())];
        // The margin keeps the first of two faces that lie in one plane.
        const double depth = a[2] + s * u[2] + t * v[2];
        if (depth >= nearest - 1e-3) continue;
        nearest = depth;
        shown = pixel;
        ++painted;
      }
    }
    return painted;
  }

  std::vector<double> depth_;
};

/// The parts that move, in the given colour, or with none, the parts that stand still.
void add_solids(const RenderModel& model, StateView state, std::optional<Colour> moving,
                std::vector<Solid>& solids) {
  const std::vector<Transform> poses = model.poses(state);
  for (std::size_t i = 0; i < poses.size(); ++i) {
    if (model.moves(i) != moving.has_value()) continue;
    const RenderModel::Part& part = *model.parts()[i];
    const bool is_scenery = part.role == RenderModel::Role::scenery;
    const Colour colour = part.role == RenderModel::Role::carried ? carried_colour
                          : is_scenery                            ? scenery_colour
                                                                  : moving.value_or(base_colour);
    for (const Surface& surface : *part.surfaces) {
      const bool is_point_set = !surface.copies.empty();
      Solid& solid = solids.emplace_back(
          Solid{surface, is_point_set && is_scenery ? sensed_colour : colour, is_scenery});
      for (Vector3& corner : solid.corners)
        corner = is_point_set ? poses[i].rotate(corner) : poses[i] * corner;
      for (Vector3& copy : solid.copies) copy = poses[i] * copy;
    }
  }
}

/// The direction from which the scenery hides the least of the robot.
double best_azimuth(const std::vector<Solid>& solids) {
  constexpr double zoom = 0.12;
  constexpr int directions = 12;
  double best = 0;
  double best_score = -1;
  for (int i = 0; i < directions; ++i) {
    const double azimuth = 0.26 + 2 * std::numbers::pi * i / directions;
    const Camera camera(azimuth, solids, {{}}, zoom);
    Raster with_scenery(zoom);
    Raster alone(zoom);
    double seen = 0;
    double whole = 1;
    for (const Solid& solid : solids) {
      if (solid.is_scenery) with_scenery.draw(solid, camera);
    }
    for (const Solid& solid : solids) {
      if (solid.is_scenery) continue;
      seen += static_cast<double>(with_scenery.draw(solid, camera));
      whole += static_cast<double>(alone.draw(solid, camera));
    }
    const double score = std::pow(seen / whole, 4) * std::sqrt(whole);
    if (score > best_score) std::tie(best, best_score) = std::pair{azimuth, score};
  }
  return best;
}

/// Returns the tool's tracks along the answers' paths, or else along their rejected paths.
std::vector<std::vector<Vector3>> tool_paths(const Subject& subject, bool are_rejected) {
  std::vector<std::vector<Vector3>> curves;
  for (const Answer& answer : subject.answers) {
    const int count = answer.steps.size() > few_steps ? 32 : 160;
    for (const Answer& motion : answer.motions()) {
      const auto& [model, space, marks] = *motion.snapshot;
      const Path& path = are_rejected ? marks.rejected_path : motion.result.path;
      if (path.empty()) continue;
      const std::vector<State> states = spaced_states(path, space, count);
      for (const std::size_t tip : marks.tracked) {
        std::vector<Vector3>& curve = curves.emplace_back();
        for (const State& state : states) curve.push_back(model->pose(tip, state).translation);
      }
    }
  }
  return curves;
}

/// Returns the scenery as it is at the end, and the robot at the start and the goal.
std::vector<Solid> solids_at_ends(const Answer& answer) {
  const Snapshot& first = *answer.motions().front().snapshot;
  const Snapshot& last = *answer.motions().back().snapshot;
  const State& start = first.marks.ends.start;
  const State& goal = last.marks.ends.goal;
  std::vector<Solid> solids;
  add_solids(*last.model, start, {}, solids);
  add_solids(*first.model, start, start_colour, solids);
  if (goal != start) add_solids(*last.model, goal, goal_colour, solids);
  if (const auto& state = last.marks.blocked_at)
    add_solids(*last.model, *state, palette::rejected, solids);
  return solids;
}

/// Returns the robot at three places along the path, each with what it carries there.
std::vector<Solid> solids_between(const Answer& answer) {
  std::vector<Solid> solids;
  if (answer.result.path.empty()) return solids;
  const Space& space = answer.snapshot->space;
  const double whole = space.length(answer.result.path);
  double before = 0;
  int quarter = 1;
  for (const Answer& motion : answer.motions()) {
    const double length = space.length(motion.result.path);
    for (; quarter < 4 && whole * quarter / 4 < before + length; ++quarter) {
      const auto percent = std::lround(100 * (whole * quarter / 4 - before) / length);
      add_solids(*motion.snapshot->model, spaced_states(motion.result.path, space, 101).at(percent),
                 between_colour, solids);
    }
    before += length;
  }
  return solids;
}

std::vector<Transform> goal_frames_of(const Answer& answer) {
  if (answer.steps.size() > few_steps) return answer.snapshot->marks.goal_frames;
  std::vector<Transform> frames;
  for (const Answer& motion : answer.motions())
    std::ranges::copy(motion.snapshot->marks.goal_frames, std::back_inserter(frames));
  return frames;
}

/// A layer for each of the x, y and z axes of some frames, in the usual red, green and blue.
std::vector<Layer> axes_of(const std::vector<Transform>& frames, const Camera& camera,
                           double zoom) {
  constexpr double pixels = 60;
  constexpr std::array<Colour, 3> colours{{{0xe8590c}, {0x0b7a28}, {0x1450d2}}};
  const Vector3 origin = camera({});
  const double length = pixels * zoom / norm(camera({1, 0, 0}) - origin);
  std::vector<Layer> layers;
  for (std::size_t i = 0; i < colours.size() && !frames.empty(); ++i) {
    Layer& layer = layers.emplace_back(
        Layer{.name = std::string("goal's ") + "xyz"[i], .stroke = colours[i], .line_width = 3});
    Vector3 tip{};
    tip[i] = length;
    for (const Transform& frame : frames) {
      const Vector3 from = camera(frame.translation);
      const Vector3 to = camera(frame * tip);
      layer.figures.push_back({{from[0] / zoom, from[1] / zoom}, {to[0] / zoom, to[1] / zoom}});
    }
  }
  return layers;
}

std::vector<Spot> spots_of(std::span<const Vector3> points, const Camera& camera, double zoom) {
  std::vector<Spot> spots;
  spots.reserve(points.size());
  for (const Vector3& point : points)
    spots.push_back({camera(point)[0] / zoom, camera(point)[1] / zoom});
  return spots;
}

Layer draw_traced(const TracedTool& traced, const Camera& camera, double zoom) {
  const std::vector<Spot> spots = spots_of(traced.points, camera, zoom);
  if (!traced.is_lines)
    return {.name = traced.name, .fill = traced.colour.faded(0.7), .dots = spots, .dot_radius = 2};
  Layer layer{.name = traced.name, .stroke = traced.colour.faded(0.55), .line_width = 0.8};
  for (std::size_t i = 0; i < spots.size(); i += 2)
    layer.figures.push_back({spots[i], spots[i + 1]});
  return layer;
}

}  // namespace

double viewing_azimuth(const Answer& answer) { return best_azimuth(solids_at_ends(answer)); }

View draw_scene(const ShownWorld& world, const Subject& subject) {
  constexpr double zoom = 2;  // Drawn large and scaled down, which smooths the edges.
  const Answer* last = nullptr;
  for (const Answer& answer : subject.answers) {
    if (last == nullptr || answer.result.status != Status::invalid_query) last = &answer;
  }
  Answer none;
  none.result.status = Status::invalid_query;
  if (last == nullptr) none.snapshot = SnapshotTaker().take(none, world);
  const Answer& shown = last != nullptr ? *last : none;
  const std::vector<Solid> solids = solids_at_ends(shown);
  const std::vector<Solid> between = solids_between(shown);
  const std::vector<Transform> goal_frames = goal_frames_of(shown);
  const auto curves = tool_paths(subject, /*are_rejected=*/false);
  const auto rejected_curves = tool_paths(subject, /*are_rejected=*/true);
  std::vector<Vector3> framed{{}};
  for (const Solid& solid : between)
    framed.insert(framed.end(), solid.extent().begin(), solid.extent().end());
  for (const auto& curve : curves) framed.insert(framed.end(), curve.begin(), curve.end());
  for (const auto& curve : rejected_curves) framed.insert(framed.end(), curve.begin(), curve.end());
  for (const Transform& frame : goal_frames) framed.push_back(frame.translation);

  const Camera camera(best_azimuth(solids), solids, framed, zoom);
  Raster raster(zoom);
  Raster ghosts(zoom);
  for (const Solid& solid : solids) raster.draw(solid, camera);
  for (const Solid& solid : between) ghosts.draw(solid, camera);
  raster.outline();
  raster.blend(ghosts, 0.3);

  View view{scene_width, scene_height, {{.name = "scene", .image = std::move(raster.image)}}};
  for (const TracedTool& traced : trace_of_tool(subject))
    view.layers.push_back(draw_traced(traced, camera, zoom));
  const auto add_curves = [&](Layer layer, const std::vector<std::vector<Vector3>>& each) {
    for (const auto& curve : each) layer.figures.push_back(spots_of(curve, camera, zoom));
    if (!each.empty()) view.layers.push_back(std::move(layer));
  };
  add_curves({.name = "track of the tool",
              .stroke = palette::path,
              .line_width = shown.steps.size() > few_steps ? 0.8 : 2.2},
             curves);
  add_curves({.name = "rejected path", .stroke = palette::rejected, .line_width = 2.2},
             rejected_curves);
  std::ranges::move(axes_of(goal_frames, camera, zoom), std::back_inserter(view.layers));
  if (last == nullptr || last->result.status == Status::invalid_query) {
    view.key = {{"every joint at zero", start_colour}};
  } else {
    const char* const which =
        last == &subject.answers.back() ? " of the last query" : " of the last valid query";
    view.key = {{std::string("start") + (subject.count > 1 ? which : ""), start_colour},
                {"on the way", between_colour.faded(0.4)},
                {shown.result.failed_step ? "goal of the failed step" : "goal", goal_colour}};
  }
  if (shown.snapshot->marks.blocked_at)
    view.key.emplace_back("where it is blocked", palette::rejected);
  const auto is_carried = [](const Solid& solid) { return solid.colour.rgb == carried_colour.rgb; };
  if (std::ranges::any_of(solids, is_carried) || std::ranges::any_of(between, is_carried))
    view.key.emplace_back("carried", carried_colour);
  if (std::ranges::any_of(
          solids, [](const Solid& solid) { return solid.is_scenery && !solid.copies.empty(); }))
    view.key.emplace_back("sensed", sensed_colour);
  return view;
}

}  // namespace vernier::host
