// Taking in and filtering a point cloud, and planning among clouds beside the primitives that they
// were drawn from.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numbers>
#include <vernier/changing_scene.hpp>

#include "arm/oracle.hpp"
#include "experiments.hpp"

namespace vernier::test {
namespace {

/// As its camera gave it: 640 x 480 points, of which about a third are NaN. Those come last here.
std::vector<float> table_cloud(const ArmProblem& problem) {
  Plugins plugins(problem.config);
  plugins.change({host::SceneChange::add(
      "cloud = '" + data_file("clouds/table_scene_mug_stereo_textured.pcd") + "'")});
  const auto points = plugins.map()
                          .find<ChangingScene>()
                          ->changes(0)
                          .objects.back()
                          .content.bodies[0]
                          .shapes[0]
                          .vertices;
  std::vector<float> cloud(points.begin(), points.end());
  cloud.resize(std::size_t{3} * 640 * 480, std::nanf(""));
  return cloud;
}

void time_intake(const ArmProblem& problem, double plan) {
  const std::vector<float> cloud = table_cloud(problem);
  // Ten frames of the same view, each with noise of its own.
  std::vector<float> tenfold;
  tenfold.reserve(10 * cloud.size());
  std::mt19937 random(1);
  std::normal_distribution<float> noise(0, 0.002F);
  for (std::size_t i = 0; i < 10 * cloud.size(); ++i)
    tenfold.push_back(cloud[i % cloud.size()] + noise(random));

  const auto median_time = [&](const std::vector<float>& points) {
    host::Pipeline pipeline(problem.config, ignore_warning);
    const auto change = host::SceneChange::add_cloud(
        "name = 'scan'\nposition = [0.1, 0, 1]\nrpy = [-2.2, 0, -1.57]", points);
    std::vector<double> times(15);
    for (double& time : times) time = seconds_of([&] { pipeline.change_scene({change}); });
    return median(times);
  };
  const double once = median_time(cloud);
  const double ten_times = median_time(tenfold);
  fmt::print(
      "taking in the 640 x 480 cloud: {:.2f} ms, {:.1f} plans\nten times the points: {:.1f} ms, "
      "{:.1f} times as long\n",
      1e3 * once, once / plan, 1e3 * ten_times, ten_times / once);
}

/// A cloud in no spatial order is filtered with no objects, and among small boxes in the same
/// space.
void time_filter(const ArmProblem& problem) {
  std::mt19937 random(1);
  const auto in_shell = [&] {
    std::normal_distribution<double> normal;
    const double x = normal(random), y = normal(random), z = normal(random);
    const double scale = std::uniform_real_distribution(1.3, 2.3)(random) / std::hypot(x, y, z);
    return Vector3{scale * x, scale * y, scale * z};
  };
  std::vector<float> cloud;
  for (int i = 0; i < 640 * 480; ++i) std::ranges::copy(in_shell(), std::back_inserter(cloud));
  const auto scan = host::SceneChange::add_cloud("name = 'scan'\nfilter = 0.02", cloud);

  const auto median_time = [&](int boxes) {
    const Plugins plugins(problem.config);
    std::vector<host::SceneChange> changes;
    for (const auto scene = plugins.map().find<Geometry>();
         const Body& body : scene->assembly().bodies)
      changes.push_back(host::SceneChange::remove(body.name));
    for (int i = 0; i < boxes; ++i) {
      changes.push_back(host::SceneChange::add(
          fmt::format("name = 'box {}'\nbox = [0.02, 0.02, 0.02]\nposition = [{}]", i,
                      fmt::join(in_shell(), ", "))));
    }
    host::Pipeline pipeline(problem.config, ignore_warning);
    pipeline.change_scene(changes);
    const State at(plugins.robot().find<Robot>()->space().dimension());
    std::vector<double> times(9);
    for (double& time : times) time = seconds_of([&] { pipeline.change_scene({scan}, at); });
    return median(times);
  };
  const double among_none = median_time(0);
  const double among_many = median_time(1000);
  fmt::print(
      "filtering 307,200 unordered points: {:.1f} ms among no objects, {:.1f} ms among 1,000 "
      "boxes, "
      "{:.2f} times as long\n",
      1e3 * among_none, 1e3 * among_many, among_many / among_none);
}

/// Random points on the surface of a box or a cylinder, one for each square centimetre.
void sample_surface(const Shape& shape, const Transform& pose, std::mt19937& random,
                    std::vector<float>& points) {
  constexpr double turn = 2 * std::numbers::pi;
  const auto unit = [&] { return std::ldexp(random(), -32); };
  const auto side = [&] { return random() % 2 == 0 ? 0.5 : -0.5; };
  const auto scatter = [&](double area, const auto& draw) {
    for (int i = 0; i < static_cast<int>(std::ceil(area * 1e4)); ++i)
      std::ranges::copy(pose * draw(), std::back_inserter(points));
  };
  const Vector3& size = shape.dimensions;
  if (shape.type == ShapeType::cylinder) {
    const auto around = [&](double radius, double z) {
      const double angle = turn * unit();
      return Vector3{radius * std::cos(angle), radius * std::sin(angle), z * size[1]};
    };
    scatter(turn * size[0] * size[1], [&] { return around(size[0], unit() - 0.5); });
    scatter(turn * size[0] * size[0], [&] {
      const double z = side();
      return around(size[0] * std::sqrt(unit()), z);
    });
    return;
  }
  if (shape.type != ShapeType::box)
    throw std::runtime_error("only boxes and cylinders are sampled");
  for (std::size_t axis = 0; axis < 3; ++axis) {
    scatter(2 * size[(axis + 1) % 3] * size[(axis + 2) % 3], [&] {
      Vector3 point{};
      for (std::size_t i = 0; i < 3; ++i) point[i] = size[i] * (i == axis ? side() : unit() - 0.5);
      return point;
    });
  }
}

void compare_with_primitives(const std::vector<ArmProblem>& problems) {
  std::optional<Oracle> oracle;
  std::mt19937 random(1);
  std::vector<double> on_primitives;
  std::vector<double> on_clouds;
  std::vector<double> sizes;
  int solved = 0;
  int touching = 0;
  for (const ArmProblem& problem : problems) {
    const Plugins plugins(problem.config);
    if (!oracle) oracle.emplace(plugins.robot().find<Geometry>()->assembly());
    std::vector<float> points;
    std::vector<host::SceneChange> changes;
    for (const auto scene = plugins.map().find<Geometry>();
         const Body& body : scene->assembly().bodies) {
      for (const Shape& shape : body.shapes)
        sample_surface(shape, body.origin * shape.pose, random, points);
      changes.push_back(host::SceneChange::remove(body.name));
    }
    changes.push_back(host::SceneChange::add_cloud("name = 'cloud'", points));

    const auto timed_plan = [&](const std::vector<host::SceneChange>& first) {
      host::Pipeline pipeline(problem.config, ignore_warning);
      pipeline.change_scene(first);
      host::Result result;

      const double time = seconds_of([&] { result = pipeline.plan(problem.query); });
      return std::pair{result, time};
    };
    const auto [result, time] = timed_plan(changes);
    if (result.status == Status::invalid_start || result.status == Status::invalid_goal) continue;
    on_clouds.push_back(time);
    on_primitives.push_back(timed_plan({}).second);
    sizes.push_back(static_cast<double>(points.size()) / 3);
    if (!result.solved()) continue;
    ++solved;

    oracle->set_cloud(points, 0.005);
    touching += oracle->collides(result.path) ? 1 : 0;
  }
  fmt::print(
      "in clouds of a median {:.0f} points, {} of {} problems keep free ends, and {} are solved; "
      "{} paths touch a point\n",
      median(sizes), on_clouds.size(), problems.size(), solved, touching);
  for (const double share : {0.5, 0.95}) {
    fmt::print("  {:.0f}%: {:.2f} ms against {:.2f} ms on the primitives, {:.2f} times\n",
               100 * share, 1e3 * quantile(on_clouds, share), 1e3 * quantile(on_primitives, share),
               quantile(on_clouds, share) / quantile(on_primitives, share));
  }
}

}  // namespace

void plan_in_clouds(const Scope& scope) {
  if (std::ranges::count(scope.robots, "panda") == 0) return;
  const std::vector<ArmProblem> problems = mbm_problems("panda", scope.first, scope.last);
  time_intake(problems.front(), median_plan(scope));
  time_filter(problems.front());
  compare_with_primitives(problems);
}

}  // namespace vernier::test
