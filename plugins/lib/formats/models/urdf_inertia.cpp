#include "lib/formats/models/urdf_inertia.hpp"

#include <vernier/rotation.hpp>

#include "text/text.hpp"

namespace vernier::models {
namespace {

/// Reads so many numbers from an attribute. Each is `absent` if the attribute is, and NaN if the
/// attribute is malformed.
template <std::size_t count>
std::array<double, count> numbers_in(const xml::Element* element, const char* name, double absent) {
  std::array<double, count> numbers{};
  numbers.fill(absent);
  if (element == nullptr || element->Attribute(name) == nullptr) return numbers;
  std::string_view words = element->Attribute(name);
  for (double& number : numbers) number = text::parse<double>(text::take_word(words)).value_or(NAN);
  if (!text::trimmed(words).empty()) numbers.fill(NAN);
  return numbers;
}

}  // namespace

std::optional<Inertia> read_inertia(const xml::Element& link) {
  const xml::Element* const inertial = link.FirstChildElement("inertial");
  if (inertial == nullptr) return std::nullopt;
  const xml::Element* const origin = inertial->FirstChildElement("origin");
  const Transform turn = origin != nullptr && origin->Attribute("quat_xyzw") != nullptr
                             ? rotation_of(numbers_in<4>(origin, "quat_xyzw", 0))
                             : Transform::roll_pitch_yaw(numbers_in<3>(origin, "rpy", 0));
  Transform tensor;
  const std::array names{"ixx", "ixy", "ixz", "ixy", "iyy", "iyz", "ixz", "iyz", "izz"};
  for (std::size_t i = 0; i < names.size(); ++i)
    tensor.rotation[i] = numbers_in<1>(inertial->FirstChildElement("inertia"), names[i], 0)[0];

  const Inertia inertia{numbers_in<1>(inertial->FirstChildElement("mass"), "value", NAN)[0],
                        numbers_in<3>(origin, "xyz", 0), (turn * tensor * turn.inverse()).rotation};
  double sum = inertia.mass + norm(inertia.centre);
  for (const double part : inertia.tensor) sum += part;
  return inertia.mass >= 0 && std::isfinite(sum) ? std::optional(inertia) : std::nullopt;
}

}  // namespace vernier::models
