#include "lib/formats/models/urdf_parser.hpp"

#include <console_bridge/console.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <urdf_parser/urdf_parser.h>

#include <array>
#include <cstdio>
#include <set>

#include "lib/formats/xml/xml_schema.hpp"

namespace vernier::models {
namespace {

constexpr auto urdf_elements = std::to_array<xml::KnownElement>({
    {"", "robot", "name version"},
    {"robot", "material transmission gazebo ros2_control mujoco sensor", "*"},
    {"robot", "link", "name type", true},
    {"link", "visual inertial contact material", "*"},
    {"link", "collision", "name", true},
    {"collision", "material", "*"},
    {"collision", "origin", "xyz rpy quat_xyzw"},
    {"collision", "geometry", "name"},
    {"geometry", "box", "size"},
    {"geometry", "sphere", "radius"},
    {"geometry", "cylinder", "radius length"},
    {"geometry", "mesh", "filename scale"},
    {"robot", "joint", "name type", true},
    {"joint", "dynamics calibration", "*"},
    {"joint", "origin", "xyz rpy quat_xyzw"},
    {"joint", "parent child", "link"},
    {"joint", "axis", "xyz"},
    {"joint", "limit", "lower upper velocity effort"},
    {"joint", "safety_controller", "soft_lower_limit soft_upper_limit k_position k_velocity"},
    {"joint", "mimic", "joint multiplier offset"},
});

/// While it lives, takes urdfdom's errors, which are its only sign of having dropped a link's
/// shapes.
class ErrorLog final : public console_bridge::OutputHandler {
 public:
  ErrorLog() {
    // The handler is the whole process's, so each library that has this class takes the same lock.
    flockfile(stderr);
    level_ = console_bridge::getLogLevel();
    before_ = console_bridge::getOutputHandler();
    console_bridge::setLogLevel(console_bridge::CONSOLE_BRIDGE_LOG_ERROR);
    console_bridge::useOutputHandler(this);
  }
  ErrorLog(const ErrorLog&) = delete;
  ErrorLog& operator=(const ErrorLog&) = delete;
  ~ErrorLog() override {
    // Twice, or this one would be remembered as the previous handler.
    console_bridge::useOutputHandler(before_);
    console_bridge::useOutputHandler(before_);
    console_bridge::setLogLevel(level_);
    funlockfile(stderr);
  }

  void log(const std::string& text, console_bridge::LogLevel, const char*, int) override {
    if (errors.size() < 4) errors.push_back(text);
  }

  std::vector<std::string> errors;

 private:
  console_bridge::LogLevel level_;
  console_bridge::OutputHandler* before_;
};

/// Writes the file without the parts that planning never uses, so that a fault in one of them
/// cannot stop urdfdom. That includes the declared encoding, which the text no longer has.
class PlanningParts final : public tinyxml2::XMLPrinter {
 public:
  PlanningParts() : XMLPrinter(nullptr, true) {}

  using XMLPrinter::VisitEnter;
  using XMLPrinter::VisitExit;
  bool VisitEnter(const xml::Element& element, const tinyxml2::XMLAttribute* first) override {
    if (is_unused(element)) return false;
    // This urdfdom knows only version 1.0. What 1.1 adds is read or refused by name later.
    if (element.Parent()->ToElement() != nullptr || xml::attribute(element, "version") != "1.1") {
      return XMLPrinter::VisitEnter(element, first);
    }
    OpenElement("robot", true);
    PushAttribute("name", xml::attribute(element, "name").c_str());
    return true;
  }
  bool VisitExit(const xml::Element& element) override {
    return is_unused(element) || XMLPrinter::VisitExit(element);
  }

 private:
  static bool is_unused(const xml::Element& element) {
    const std::string_view name = element.Name();
    return name == "visual" || name == "inertial" || name == "material" || name == "dynamics" ||
           name == "calibration" || xml::is_extension(element);
  }
};

/// Names each collision shape of a link that cannot be read, which a new urdfdom does not do.
std::string unknown_shapes(const xml::Element& link) {
  const std::set<std::string_view> known{"box", "cylinder", "mesh", "sphere"};
  std::string text;
  for (const xml::Element* collision : xml::children(link, "collision")) {
    for (const xml::Element* geometry : xml::children(*collision, "geometry")) {
      for (const xml::Element* shape : xml::children(*geometry)) {
        if (!known.contains(shape->Name()) && !xml::is_extension(*shape))
          text += fmt::format("<{}> is not a box, cylinder, sphere or mesh; ", shape->Name());
      }
    }
  }
  return text;
}

}  // namespace

std::shared_ptr<const urdf::ModelInterface> parse_urdf(const xml::XmlFile& xml, Context context) {
  PlanningParts printer;
  xml.root().Accept(&printer);
  urdf::ModelInterfaceSharedPtr parsed;
  std::vector<std::string> errors;
  {
    ErrorLog log;
    try {
      parsed = urdf::parseURDF(std::string(R"(<?xml version="1.0" encoding="UTF-8"?>)") +
                               printer.CStr());
    } catch (const std::runtime_error& error) {
      log.errors.emplace_back(error.what());
    }
    errors = std::move(log.errors);
  }
  // Links own their children, so a loop of them would never be freed. Joints give the same tree.
  if (parsed) {
    for (const auto& [name, link] : parsed->links_) link->child_links.clear();
  }
  if (parsed && errors.empty()) {
    xml::warn_of_unknown_parts(xml, urdf_elements, context);
    return parsed;
  }

  const std::string causes = fmt::format("{}", fmt::join(errors, "; "));
  const xml::Element* culprit = &xml.root();
  for (const xml::Element* element : xml::children(xml.root())) {
    if (causes.find("[" + xml::attribute(*element, "name") + "]") != causes.npos) culprit = element;
  }
  xml.refuse(*culprit, "the robot did not load whole: " + unknown_shapes(*culprit) + causes);
}

}  // namespace vernier::models
