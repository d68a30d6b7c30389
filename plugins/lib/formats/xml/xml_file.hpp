// An XML file whose faults are reported by line.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>
#include <vernier/files.hpp>

#include "lib/formats/xml/elements.hpp"

namespace vernier::xml {

/// Returns whether an element is in another program's namespace, as <drake:declare_convex> is.
bool is_extension(const Element& element);

class XmlFile {
 public:
  /// Refuses a file that is malformed or nested too deeply.
  XmlFile(const std::string& path, Files files, Context context);
  /// Parses text that a program has made from the file. Messages say that its lines are not the
  /// file's.
  XmlFile(std::string path, std::string text, bool is_expanded, Files files, Context context);

  const std::string& path() const { return path_; }
  const std::string& text() const { return text_; }
  const Element& root() const { return *document_->RootElement(); }

  /// Visits parents first, and enters those for which `visit` returns true.
  void for_each_element(const std::function<bool(const Element&)>& visit) const;
  /// Checks a URDF or SRDF. It refuses any root but <robot>, and macros that are not expanded.
  void expect_robot() const;

  std::string where(const Element& element) const;
  [[noreturn]] void refuse(const Element& element, const std::string& cause) const;

 private:
  std::string path_;
  /// Messages call the file by this label.
  std::string label_;
  std::string text_;
  std::unique_ptr<tinyxml2::XMLDocument> document_ = std::make_unique<tinyxml2::XMLDocument>();
};

}  // namespace vernier::xml
