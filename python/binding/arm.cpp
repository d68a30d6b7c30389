#include "arm.hpp"

#include "module.hpp"

namespace vernier::python {

py::object OwnedArm::links() const {
  py::list names;
  for (const Body& link : links_.bodies) names.append(to_text(link.name));
  return py::tuple(names);
}

std::size_t OwnedArm::index_of(const std::string& link) const {
  if (const auto index = arm_.find_link(link)) return *index;
  std::string names;
  for (const Body& each : links_.bodies) names += (names.empty() ? "" : ", ") + each.name;
  throw InputError("the robot has no link '" + link + "'; the choices are " + names);
}

py::object OwnedArm::poses(py::handle states, const std::string& link) const {
  const Path all = to_states(states, space_.dimension(), "the states");
  const std::size_t index = index_of(link);
  std::vector<double> matrices;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const auto [r, t] = arm_.pose(index, all[i]);
    matrices.insert(matrices.end(), {r[0], r[1], r[2], t[0], r[3], r[4], r[5], t[1], r[6], r[7],
                                     r[8], t[2], 0, 0, 0, 1});
  }
  return array_of<double>(matrices, {static_cast<py::ssize_t>(all.size()), 4, 4});
}

py::object OwnedArm::jacobians(py::handle states, const std::string& link,
                               const Vector3& point) const {
  const Path all = to_states(states, space_.dimension(), "the states");
  const std::size_t index = index_of(link);
  std::vector<double> matrices;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const std::vector<Arm::Twist> columns = arm_.jacobian(index, all[i], point);
    for (std::size_t row = 0; row < 6; ++row) {
      for (const auto& [linear, angular] : columns)
        matrices.push_back(row < 3 ? linear[row] : angular[row - 3]);
    }
  }
  return array_of<double>(matrices,
                          {static_cast<py::ssize_t>(all.size()), 6, std::ssize(space_.joints)});
}

void bind_arm(py::module_& module) {
  using namespace pybind11::literals;
  py::class_<OwnedArm, std::shared_ptr<OwnedArm>>(module, "Arm",
                                                  "The kinematics of a robot with links.")
      .def_property_readonly("links", &OwnedArm::links, "The names of the links, parents first.")
      .def("poses", &OwnedArm::poses, guarded, "states"_a, "link"_a,
           "A 4 by 4 matrix for each row of states: the link's pose in the world.")
      .def("jacobians", &OwnedArm::jacobians, guarded, "states"_a, "link"_a, "point"_a = Vector3{},
           "A matrix for each row of states, with a column for each joint. Its six rows are the "
           "velocity of a point of the link and the link's angular velocity, in the world.");
}

}  // namespace vernier::python
