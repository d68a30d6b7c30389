#include "checkers/fcl/model_editor.hpp"

#include <fmt/format.h>

#include <set>

#include "checkers/fcl/narrow_phase.hpp"
#include "lib/base/parallel.hpp"

namespace vernier::collision {
namespace {

/// A rotation that takes the z axis to `axis`.
Transform aim_z(const Vector3& axis) {
  const Vector3 side = cross(std::abs(axis[1]) < 0.9 ? Vector3{0, 1, 0} : Vector3{1, 0, 0}, axis);
  const Vector3 x = 1 / norm(side) * side;
  const Vector3 y = cross(axis, x);
  return {{x[0], y[0], axis[0], x[1], y[1], axis[1], x[2], y[2], axis[2]}};
}

bool is_well_formed(const Shape& shape) {
  const auto finite = [](double x) { return std::isfinite(x); };
  if (!std::ranges::all_of(shape.vertices, finite)) return false;
  if (shape.type == ShapeType::mesh) {
    return !shape.triangles.empty() &&
           std::ranges::max(shape.triangles) < shape.vertices.size() / 3;
  }
  const ShapeType last = shape.is_point_set() ? ShapeType::sphere : ShapeType::cylinder;
  return shape.type >= ShapeType::box && shape.type <= last &&
         std::ranges::all_of(shape.dimensions, [&](double x) { return finite(x) && x >= 0; });
}

/// For a part on frame 0.
Box world_box(const Part& part) {
  return part.solid().box().moved(part.pose).grown(contact_tolerance);
}

}  // namespace

ModelEditor::ModelEditor(const Assembly& robot, std::size_t dimension, Padding padding,
                         bool with_spheres, std::string where)
    : padding_(std::move(padding)), with_spheres_(with_spheres), where_(std::move(where)) {
  model_.frames.resize(1);
  model_.self_padding = padding_.self;
  std::vector<BodyRules> rules;
  read_allowed_pairs(robot, rules);
  const LinkMeshes meshes = prepare_meshes(robot);
  for (std::size_t i = 0; i < rules.size(); ++i)
    add_link(robot.bodies[i], std::move(rules[i]), dimension, meshes);
  link_bounds_ = measure_links(model_);
  measure_frames(model_, link_bounds_);
  // Finer trees cost more to build and traverse than they save in the narrow phase.
  constexpr double finest = 1e-3;
  leaf_radius_ = std::max(model_.reach / 60, finest);
  prepare_prefilter_of_links();
  group_pairs();
}

void ModelEditor::refuse(const Body& body, const std::string& cause) const {
  throw InputError(fmt::format("{}: '{}' {}", where_, body.name, cause));
}

ModelEditor::Mount ModelEditor::parent_of(const Body& body) const {
  if (body.parent.empty()) return {};
  const auto link = links_.find(body.parent);
  if (link == links_.end()) {
    refuse(body, fmt::format("is {} '{}', which is not a link of the robot",
                             body.stands ? "placed in the frame" : "attached to", body.parent));
  }
  return link->second;
}

std::shared_ptr<PreparedShape> ModelEditor::prepare(const Body& body, const Shape& shape,
                                                    base::CancelCheck cancel) const {
  if (!is_well_formed(shape))
    refuse(body, "has a shape that is empty, malformed or of unknown type");
  return std::make_shared<PreparedShape>(PreparedShape{Solid(shape, cancel)});
}

void ModelEditor::prepare_prefilter(Part& part) const {
  constexpr std::size_t fine = 128;
  constexpr std::size_t coarse = 4;
  if (!with_spheres_) return;
  const bool root_is_exact = part.frame == 0 && part.solid().is_primitive();
  const std::size_t leaves = root_is_exact ? 1 : model_.has_fine_trees ? fine : coarse;
  if (part.shape->leaf_budget < leaves) {
    part.shape->spheres = build_sphere_tree(part.solid(), leaf_radius_, leaves);
    part.shape->leaf_budget = leaves;
  }
  part.root = part.shape->spheres[0];
  if (part.solid().points() != nullptr) {
    if (part.frame == 0) prepare_field(part);
  } else if (!part.shape->hull) {
    part.shape->hull = hull_of(part.solid(), part.shape->spheres[0]);
    if (part.kind == Part::Kind::link)
      part.shape->pieces = split_if_concave(part.solid(), part.shape->spheres, 0.75 * leaf_radius_);
  }
}

void ModelEditor::refine_trees() {
  if (std::exchange(model_.has_fine_trees, true)) return;
  for (Part& part : model_.parts) {
    if (part.shape) prepare_prefilter(part);
  }
}

/// The field's cells go where the robot can reach, and a little beyond, so that it lasts through
/// small moves of the cloud.
void ModelEditor::prepare_field(const Part& part) const {
  const Box& whole = part.solid().box();
  const auto within_reach = [&](double share) {
    Box box;
    for (std::size_t frame = 1; frame < model_.frames.size(); ++frame) {
      const auto [centre, radius] = model_.frames[frame].workspace;
      const Vector3 middle = part.pose.inverse() * centre;
      const Box around = Box{middle, middle}.grown(share * radius);
      box.add(whole.nearest(around.low));
      box.add(whole.nearest(around.high));
    }
    return box.empty() ? whole : box;
  };
  std::optional<DistanceField>& field = part.shape->field;
  const Box needed = within_reach(0.9);
  if (field && field->region.contains(needed.low) && field->region.contains(needed.high)) return;
  field.emplace(part.solid(), within_reach(1.1), leaf_radius_ / 3);
}

void ModelEditor::read_allowed_pairs(const Assembly& robot, std::vector<BodyRules>& rules) {
  std::map<std::string_view, std::size_t> indices;
  for (const Body& link : robot.bodies) {
    indices.emplace(link.name, rules.size());
    rules.push_back({link.name, static_cast<int>(rules.size())});
  }
  model_.links_may_touch.assign(rules.size(), std::vector<bool>(rules.size()));
  // In the robot's entries, a name that a link and an object share means the link.
  const auto allow = [&](const std::string& name, const std::string& other) {
    const auto link = indices.find(name);
    if (link == indices.end()) {
      allowed_by_robot_.emplace(name, other);
    } else if (other.empty()) {
      rules[link->second].may_touch_all = true;
    } else if (const auto second = indices.find(other); second != indices.end()) {
      model_.links_may_touch[link->second][second->second] = true;
    }
  };
  for (const auto& [first, second] : robot.allowed) {
    allow(first, second);
    allow(second, first);
  }
}

ModelEditor::MeshKey ModelEditor::key_of(const Shape& mesh) {
  return {mesh.vertices.data(), mesh.vertices.size(), mesh.triangles.data(), mesh.triangles.size(),
          mesh.hollow};
}

ModelEditor::LinkMeshes ModelEditor::prepare_meshes(const Assembly& robot) const {
  LinkMeshes meshes;
  using LinkShape = std::pair<const Body*, const Shape*>;
  std::vector<LinkShape> distinct;
  for (const Body& link : robot.bodies) {
    for (const Shape& shape : link.shapes) {
      // Two fingers often have one mesh.
      if (shape.type == ShapeType::mesh && meshes.try_emplace(key_of(shape)).second)
        distinct.emplace_back(&link, &shape);
    }
  }
  std::ranges::sort(distinct, std::greater(),
                    [](const LinkShape& each) { return each.second->triangles.size(); });
  base::for_each_in_parallel(distinct, [&](const LinkShape& each) {
    meshes.at(key_of(*each.second)) = prepare(*each.first, *each.second);
  });
  return meshes;
}

void ModelEditor::prepare_prefilter_of_links() {
  std::set<const PreparedShape*> seen;
  std::vector<Part*> distinct;
  for (Part& part : model_.parts) {
    if (part.solid().type() == ShapeType::mesh && seen.insert(part.shape.get()).second)
      distinct.push_back(&part);
  }
  std::ranges::sort(distinct, std::greater(),
                    [](const Part* part) { return part->solid().vertices().size(); });
  base::for_each_in_parallel(distinct, [&](Part* part) { prepare_prefilter(*part); });
  // Primitives are too quick to be worth a thread, and parts that share a mesh still need its root.
  for (Part& part : model_.parts) prepare_prefilter(part);
}

void ModelEditor::add_link(const Body& link, BodyRules rules, std::size_t dimension,
                           const LinkMeshes& meshes) {
  Mount mount = parent_of(link);
  if (link.motion == Motion::fixed || link.variable < 0) {
    mount.pose = mount.pose * link.relative_pose({});
  } else {
    const auto variable = static_cast<std::size_t>(link.variable);
    if (variable >= dimension) refuse(link, "is moved by a joint that the robot lacks");
    const Transform aim = aim_z(link.axis);
    model_.frames.push_back({mount.frame, mount.pose * link.origin * aim,
                             link.motion == Motion::prismatic, variable, link.multiplier,
                             link.offset});
    mount = {model_.frames.size() - 1, aim.inverse()};
  }
  links_[link.name] = mount;
  const auto body = std::make_shared<const BodyRules>(std::move(rules));
  for (const Shape& shape : link.shapes) {
    const auto prepared =
        shape.type == ShapeType::mesh ? meshes.at(key_of(shape)) : prepare(link, shape);
    add_part({body, prepared, mount.frame, mount.pose * shape.pose, Part::Kind::link,
              padding_.of_link(link.name), padding_.scenery.contains(link.name)});
  }
}

void ModelEditor::apply(const ChangedObjects& changed, base::CancelCheck cancel) {
  std::vector<PreparedShapes> shapes;
  shapes.reserve(changed.objects.size());
  for (const ObjectState& object : changed.objects)
    shapes.push_back(prepare_shapes(object, cancel));
  model_.rests.clear();
  if (changed.is_whole) {
    std::set<std::string> gone;
    for (const auto& [name, object] : objects_) gone.insert(name);
    for (const ObjectState& object : changed.objects) gone.erase(object.name);
    for (const std::string& name : gone) remove_object(name);
  }
  for (std::size_t i = 0; i < shapes.size(); ++i) put_object(changed.objects[i], shapes[i]);
  if (!carried_parts_changed_) return;
  measure_frames(model_, link_bounds_);
  group_pairs();
  carried_parts_changed_ = false;
}

std::shared_ptr<const BodyRules> ModelEditor::rules_of(const ObjectState& object) const {
  BodyRules rules{object.name};
  for (const auto& [self, other] : object.content.allowed) rules.may_touch.push_back(other);
  for (auto [entry, end] = allowed_by_robot_.equal_range(object.name); entry != end; ++entry)
    rules.may_touch.push_back(entry->second);
  std::ranges::sort(rules.may_touch);
  rules.may_touch_all = !rules.may_touch.empty() && rules.may_touch.front().empty();
  for (const std::string& name : object.released_by) {
    if (const auto link = links_.find(name); link != links_.end())
      rules.released_by.push_back(link->second.frame);
  }
  return std::make_shared<const BodyRules>(std::move(rules));
}

ModelEditor::PreparedShapes ModelEditor::prepare_shapes(const ObjectState& object,
                                                        base::CancelCheck cancel) const {
  const auto before = objects_.find(object.name);
  const bool has_same_shapes =
      before != objects_.end() && before->second.shapes_version == object.shapes_version;
  PreparedShapes shapes;
  for (const Body& body : object.content.bodies) {
    for (const Shape& shape : body.shapes) {
      shapes.push_back(has_same_shapes ? model_.parts[before->second.parts.at(shapes.size())].shape
                                       : prepare(body, shape, cancel));
    }
  }
  return shapes;
}

void ModelEditor::put_object(const ObjectState& object, const PreparedShapes& shapes) {
  const std::shared_ptr<const BodyRules> rules = rules_of(object);
  std::vector<Part> parts;
  for (const Body& body : object.content.bodies) {
    if (body.variable >= 0) refuse(body, "is in the scene, so no joint can move it");
    const Mount mount = parent_of(body);
    if (body.stands && mount.frame != 0) {
      refuse(body, fmt::format("is placed in the frame of '{}', which moves; give its pose in the "
                               "world, or attach it",
                               body.parent));
    }
    const Transform pose = mount.pose * body.relative_pose({});
    const bool is_carried = !body.parent.empty() && !body.stands;
    for (const Shape& shape : body.shapes) {
      parts.push_back({rules, shapes[parts.size()], mount.frame, pose * shape.pose,
                       is_carried ? Part::Kind::carried : Part::Kind::obstacle,
                       padding_.of_link(body.parent), !is_carried});
      if (!parts.back().fits_pieces()) refine_trees();
      prepare_prefilter(parts.back());
      model_.may_have_rests |= is_carried || !rules->released_by.empty();
    }
  }

  remove_object(object.name);
  if (parts.empty()) return;
  PlacedObject& placed = objects_[object.name] = {object.shapes_version};
  for (Part& part : parts) {
    placed.parts.push_back(add_part(std::move(part)));
    find_fixed_contacts(placed.parts.back());
  }
}

void ModelEditor::remove_object(const std::string& name) {
  const auto removed = objects_.extract(name);
  if (!removed) return;
  for (const std::uint32_t index : removed.mapped().parts) {
    Part& part = model_.parts[index];
    if (part.kind == Part::Kind::obstacle) {
      model_.obstacles.erase(index, world_box(part));
    } else {
      std::erase(model_.frames[part.frame].parts, index);
      carried_parts_changed_ = true;
    }
    std::erase_if(model_.fixed_contacts,
                  [&](const Pair& pair) { return pair.a == index || pair.b == index; });
    part = {};
    unused_parts_.push_back(index);
  }
}

std::uint32_t ModelEditor::add_part(Part part) {
  if (unused_parts_.empty()) {
    unused_parts_.push_back(static_cast<std::uint32_t>(model_.parts.size()));
    model_.parts.emplace_back();
  }
  const std::uint32_t index = unused_parts_.back();
  unused_parts_.pop_back();
  part.float_pose = to_float(part.pose);
  std::ranges::copy(part.pose * part.solid().box().centre(), part.float_centre.begin());
  part.float_error = static_cast<float>(2e-6 * part.extent());
  if (part.kind == Part::Kind::obstacle) {
    model_.obstacles.insert(index, world_box(part));
  } else {
    model_.frames[part.frame].parts.push_back(index);
    carried_parts_changed_ = true;
  }
  model_.parts[index] = std::move(part);
  return index;
}

void ModelEditor::find_fixed_contacts(std::uint32_t index) {
  const Part& part = model_.parts[index];
  if (part.frame != 0) return;
  const bool is_obstacle = part.kind == Part::Kind::obstacle;
  const Box box = world_box(part);
  std::vector<std::uint32_t> obstacles;
  if (!is_obstacle) model_.obstacles.find(box, obstacles);
  for (const std::uint32_t other : is_obstacle ? model_.frames[0].parts : obstacles) {
    const Pair pair = is_obstacle ? Pair{other, index} : Pair{index, other};
    if (box.overlap(world_box(model_.parts[other])).empty() || model_.may_touch(pair)) continue;
    if (collide(model_.placement(pair, {Transform{}}), 0)) model_.fixed_contacts.push_back(pair);
  }
}

void ModelEditor::group_pairs() {
  std::vector<std::uint32_t> all;
  for (const Frame& frame : model_.frames)
    all.insert(all.end(), frame.parts.begin(), frame.parts.end());
  // The tool comes first, because it collides most.
  std::ranges::sort(all, std::greater());
  model_.groups.clear();
  for (std::size_t frame = model_.frames.size(); frame-- > 1;) {
    const BoundingSphere& workspace = model_.frames[frame].workspace;
    for (const std::uint32_t b : all) {
      const Part& other = model_.parts[b];
      if (other.frame >= frame) continue;
      const double gap =
          other.frame != 0 ? 0
                           : other.solid().box().distance(other.pose.inverse() * workspace.centre) -
                                 workspace.radius;
      for (const Part::Kind kind : {Part::Kind::carried, Part::Kind::link}) {
        PairGroup group{frame, b};
        for (const std::uint32_t a : model_.frames[frame].parts) {
          const double padding = model_.padding({a, b});
          if (model_.parts[a].kind != kind || gap > padding + contact_tolerance ||
              model_.may_touch({a, b}))
            continue;
          group.parts.push_back(a);
          group.padding = std::max(group.padding, padding);
        }
        if (group.parts.empty()) continue;
        group.common_frame = model_.common_frame(frame, other.frame);
        if (kind == Part::Kind::link && other.kind == kind) group.clearances = clearances_of(group);
        model_.groups.push_back(std::move(group));
      }
    }
  }
}

std::shared_ptr<const ClearanceTable> ModelEditor::clearances_of(const PairGroup& group) {
  if (!with_spheres_) return nullptr;
  const auto [entry, is_new] = clearances_.try_emplace({group.frame, group.b});
  if (is_new) entry->second = tabulate_clearance(model_, group, group.padding + leaf_radius_);
  return entry->second;
}

}  // namespace vernier::collision
