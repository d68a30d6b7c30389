#include "lib/formats/xml/xml_file.hpp"

#include <fmt/format.h>

#include <filesystem>

namespace vernier::xml {
namespace {

std::size_t depth_of(const Element& element) {
  std::size_t below = 0;
  for (const Element* child : children(element)) below = std::max(below, depth_of(*child));
  return below + 1;
}

void visit_down(const Element& element, const std::function<bool(const Element&)>& visit) {
  if (!visit(element)) return;
  for (const Element* child : children(element)) visit_down(*child, visit);
}

bool is_macro(const Element& element) {
  for (const auto* item = element.FirstAttribute(); item != nullptr; item = item->Next()) {
    const std::string_view value = item->Value();
    if (value.find("${") != value.npos || value.find("$(") != value.npos) return true;
  }
  return std::string_view(element.Name()).starts_with("xacro:");
}

}  // namespace

bool is_extension(const Element& element) {
  return std::string_view(element.Name()).find(':') != std::string_view::npos;
}

XmlFile::XmlFile(const std::string& path, Files files, Context context)
    : XmlFile(path, files.read_text(path, context), false, files, context) {}

XmlFile::XmlFile(std::string path, std::string text, bool is_expanded, Files files, Context context)
    : path_(std::move(path)),
      label_(is_expanded ? path_ + " (expanded)" : path_),
      text_(std::move(text)) {
  document_->Parse(text_.data(), text_.size());
  if (document_->Error() || document_->RootElement() == nullptr) {
    const bool deep = document_->ErrorID() == tinyxml2::XML_ELEMENT_DEPTH_EXCEEDED;
    throw InputError(fmt::format("{}:{}: {} ({})", label_, std::max(document_->ErrorLineNum(), 1),
                                 deep ? "the nesting of elements is too deep" : "malformed XML",
                                 document_->Error() ? document_->ErrorName() : "no element"));
  }
  files.check_limit("nesting", static_cast<double>(depth_of(root())), path_, context);
}

void XmlFile::for_each_element(const std::function<bool(const Element&)>& visit) const {
  visit_down(root(), visit);
}

void XmlFile::expect_robot() const {
  if (std::string_view(root().Name()) != "robot") {
    refuse(root(), fmt::format("expected <robot>, not <{}>", root().Name()));
  }
  for_each_element([&](const Element& element) {
    if (is_macro(element)) {
      std::filesystem::path plain = std::filesystem::path(path_).stem();
      if (!plain.has_extension()) plain += ".expanded.urdf";
      refuse(element, fmt::format("this is a xacro file; expand it first, with `xacro {} > {}`",
                                  path_, plain.string()));
    }
    // What only other programs read may keep substitutions for them.
    const std::string_view name = element.Name();
    return name != "gazebo" && name != "ros2_control" && name != "visual";
  });
}

std::string XmlFile::where(const Element& element) const {
  return fmt::format("{}:{}", label_, element.GetLineNum());
}

void XmlFile::refuse(const Element& element, const std::string& cause) const {
  throw InputError(where(element) + ": " + cause);
}

}  // namespace vernier::xml
