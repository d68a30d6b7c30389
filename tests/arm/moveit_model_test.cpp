// The scene plugin beside a model of MoveIt, on random sequences of messages.
#include "arm/cell.hpp"
#include "arm/moveit_model/random_messages.hpp"

namespace vernier::test::moveit_model {
namespace {

/// What the two must agree on. Each body is known by its name and the link that carries it.
struct SceneFacts {
  using BodyId = std::pair<std::string, std::string>;
  /// A shape is known by its kind and its size, in units of 0.01 mm.
  using ShapeId = std::tuple<BodyId, int, long>;

  /// In the frame of the carrying link, or else of the base.
  std::map<ShapeId, Frame> shapes;
  std::set<std::set<BodyId>> may_touch;
  std::map<std::string, double> link_padding;
};

/// A link carries itself, and nothing carries an obstacle. Bodies that move as one are never tested
/// against each other, and no operation on objects changes a pair of links.
bool is_tested(const SceneFacts::BodyId& a, const SceneFacts::BodyId& b) {
  return a.second != b.second && (a.first != a.second || b.first != b.second);
}

SceneFacts facts_of(const Model& model) {
  SceneFacts facts;
  std::map<SceneFacts::BodyId, std::set<std::string>> touch_links;
  for (const std::string& link : link_names) touch_links[{link, link}] = {};
  for (const auto* things : {&model.world, &model.attached}) {
    for (const auto& [name, thing] : *things) {
      touch_links[{name, thing.link}] = thing.touch_links;
      for (const auto& [shape, pose] : thing.pieces) {
        facts.shapes[{{name, thing.link}, shape.kind, std::lround(1e5 * shape.size)}] =
            thing.pose * pose;
      }
    }
  }
  for (const auto& [a, touched] : touch_links) {
    for (const auto& [b, ignored] : touch_links) {
      const bool is_touch_link = !b.second.empty() && touched.contains(b.first);
      if (is_tested(a, b) && (is_touch_link || model.matrix_allows(a.first, b.first)))
        facts.may_touch.insert({a, b});
    }
  }
  facts.link_padding = model.link_padding;
  std::erase_if(facts.link_padding, [](const auto& link) { return link.second == 0; });
  return facts;
}

SceneFacts facts_of(const Assembly& scene) {
  SceneFacts facts;
  std::map<std::string, SceneFacts::BodyId> ids;
  for (const std::string& link : link_names) ids[link] = {link, link};
  for (const Body& body : scene.bodies) {
    // An attached object that has an obstacle's name goes by "NAME (attached)".
    ids[body.name] = {body.name.substr(0, body.name.find(" (")), body.parent};
    for (const Shape& shape : body.shapes) {
      const std::map<ShapeType, int> kinds{{ShapeType::mesh, ShapeMessage::mesh},
                                           {ShapeType::box, ShapeMessage::box},
                                           {ShapeType::sphere, ShapeMessage::sphere},
                                           {ShapeType::cylinder, ShapeMessage::cylinder}};
      const double size =
          shape.type == ShapeType::mesh ? std::ranges::max(shape.vertices) : shape.dimensions[0];
      const Transform pose = body.origin * shape.pose;
      Frame frame = Frame::Identity();
      frame.linear() = Eigen::Matrix3d(pose.rotation.data()).transpose();
      frame.translation() = Eigen::Vector3d(pose.translation.data());
      facts.shapes[{ids[body.name], kinds.at(shape.type), std::lround(1e5 * size)}] = frame;
    }
  }
  for (const auto& [first, second] : scene.allowed) {
    if (is_tested(ids.at(first), ids.at(second)))
      facts.may_touch.insert({ids.at(first), ids.at(second)});
  }
  facts.link_padding = {scene.link_padding.begin(), scene.link_padding.end()};
  return facts;
}

/// Says what the first has and the second lacks. Empty if there is no such thing.
std::string first_missing(const SceneFacts& one, const SceneFacts& other) {
  for (const auto& [id, pose] : one.shapes) {
    const auto found = other.shapes.find(id);
    if (found != other.shapes.end() && (found->second.matrix() - pose.matrix()).norm() < 1e-9)
      continue;
    const auto& [body, kind, size] = id;
    return fmt::format("'{}' on '{}' has the shape {} at ({:g}, {:g}, {:g})", body.first,
                       body.second, size, pose(0, 3), pose(1, 3), pose(2, 3));
  }
  for (const auto& pair : one.may_touch) {
    if (!other.may_touch.contains(pair))
      return fmt::format("'{}' may touch '{}'", pair.begin()->first, pair.rbegin()->first);
  }
  return one.link_padding == other.link_padding ? "" : "the padding differs";
}

/// One sequence: a scene's file, and then diffs.
class Comparison {
 public:
  explicit Comparison(unsigned seed) : messages_(seed, WITH_OCTOMAP) {
    // A file that MoveIt would complain of is refused, and leaves nothing to compare.
    SceneMessage file;
    do {
      model = {};
      file = messages_.draw(model);
      file.is_diff = false;
      file.robot_state.joints = messages_.draw_joints();
    } while (!model.use(file));
    cell_.write("scene.yaml", history_ = to_yaml(file));
    plugins_.emplace(cell_.config());
    require_agreement();
  }

  void send_random() { send(messages_.draw(model)); }
  void mark_frames() { send(messages_.mark_frames(model)); }

  Model model;
  int refused = 0;

 private:
  /// The plugin may refuse a message only if MoveIt complains of it, and must then change nothing.
  void send(const SceneMessage& message) {
    model.joints = messages_.draw_joints();
    State at;
    for (const Space space = plugins_->robot().find<Robot>()->space();
         const Joint& joint : space.joints)
      at.push_back(model.joints.at(joint.name));
    Model after = model;
    const bool is_sound = after.use(message);
    const std::string yaml = to_yaml(message);
    history_ += "---\n" + yaml;
    try {
      plugins_->change({host::SceneChange::diff(cell_.write("diff.yaml", yaml))}, at);
      model = after;
    } catch (const Error& error) {
      INFO(history_ << error.what());
      REQUIRE_FALSE(is_sound);
      history_ += "# That was refused.\n";
      ++refused;
    }
    require_agreement();
  }

  void require_agreement() const {
    const SceneFacts in_model = facts_of(model);
    const SceneFacts in_plugin = facts_of(plugins_->map().find<Geometry>()->assembly());
    const std::string only_in_model = first_missing(in_model, in_plugin);
    const std::string only_in_plugin = first_missing(in_plugin, in_model);
    INFO(history_);
    CAPTURE(only_in_model, only_in_plugin);
    REQUIRE((only_in_model.empty() && only_in_plugin.empty()));
  }

  RandomMessages messages_;
  ArmCell cell_{robot_urdf, "[map]\nfile = 'scene.yaml'\n[checker]\nprefilter = false"};
  std::optional<Plugins> plugins_;
  std::string history_;
};

TEST_CASE("a model of MoveIt agrees with the scene on 500 sequences of diffs", "[slow]") {
  constexpr int sequences = 500;
  constexpr int diffs_in_each = 10;
  std::map<std::string, int> applied;
  int refused = 0;
  for (unsigned seed = 0; seed < sequences; ++seed) {
    CAPTURE(seed);
    Comparison comparison(seed);
    for (int i = 0; i < diffs_in_each; ++i) comparison.send_random();
    comparison.mark_frames();
    for (const auto& [rule, count] : comparison.model.applied) applied[rule] += count;
    refused += comparison.refused;
  }

  // Only the messages that were taken count here.
  CHECK(refused < sequences * diffs_in_each / 4);
  std::vector<std::string> rules{"add",
                                 "replace",
                                 "append",
                                 "move",
                                 "move each shape",
                                 "remove",
                                 "remove all",
                                 "remove erases entries",
                                 "remove what is not there",
                                 "reserved name",
                                 "lone shape gives the pose",
                                 "placed from a subframe",
                                 "matrix",
                                 "pick up",
                                 "attach shapes",
                                 "attach shapes over an obstacle",
                                 "append to attached",
                                 "append to attached with a pose",
                                 "detach",
                                 "detach all",
                                 "detach onto a namesake",
                                 "detach from the wrong link",
                                 "whole scene",
                                 "whole scene with attached bodies",
                                 "whole state drops attached bodies",
                                 "whole state only adds",
                                 "unknown frame taken for the planning frame"};
  if (WITH_OCTOMAP)
    rules.insert(rules.end(), {"add an octomap", "replace the octomap", "clear the octomap"});
  for (const std::string& rule : rules) {
    CAPTURE(rule);
    CHECK(applied[rule] >= 10);
  }
}

}  // namespace
}  // namespace vernier::test::moveit_model
