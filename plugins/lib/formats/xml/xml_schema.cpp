#include "lib/formats/xml/xml_schema.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "text/text.hpp"

namespace vernier::xml {
namespace {

bool lists(std::string_view words, std::string_view wanted) {
  for (auto word = text::take_word(words); !word.empty(); word = text::take_word(words)) {
    if (word == wanted) return true;
  }
  return false;
}

}  // namespace

void warn_of_unknown_parts(const XmlFile& file, std::span<const KnownElement> known,
                           Context context) {
  std::set<std::string> seen;
  std::vector<std::string> parts;
  const auto note = [&](const Element& element, const std::string& part) {
    if (!seen.insert(part).second) return;
    parts.push_back(fmt::format("{} (line {})", part, element.GetLineNum()));
  };
  file.for_each_element([&](const Element& element) {
    const Element* const holder = element.Parent()->ToElement();
    const std::string_view parent = holder != nullptr ? holder->Name() : "";
    const auto rule = std::ranges::find_if(known, [&](const KnownElement& each) {
      return each.parent == parent && lists(each.names, element.Name());
    });
    if (rule == known.end()) {
      note(element, fmt::format("<{}> in <{}>", element.Name(), parent));
      return false;
    }
    if (rule->attributes == "*") return false;
    if (!rule->repeats && element.PreviousSiblingElement(element.Name()) != nullptr) {
      note(element, fmt::format("a second <{}> in <{}>", element.Name(), parent));
    }
    for (const auto* item = element.FirstAttribute(); item != nullptr; item = item->Next()) {
      const std::string_view name = item->Name();
      if (lists(rule->attributes, name) || name.starts_with("xmlns") || name.starts_with("xsi:")) {
        continue;
      }
      note(element, fmt::format("'{}' in <{}>", name, element.Name()));
    }
    return true;
  });
  if (parts.empty()) return;
  context.warn(
      fmt::format("{}: not known, and so ignored: {}", file.path(), fmt::join(parts, ", ")));
}

}  // namespace vernier::xml
