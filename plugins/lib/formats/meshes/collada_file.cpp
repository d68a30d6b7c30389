#include "lib/formats/meshes/collada_file.hpp"

#include <fmt/format.h>

#include <cmath>

#include "lib/formats/meshes/encoding.hpp"
#include "text/text.hpp"

namespace vernier::meshes {
namespace {

const Element* parent_of(const Element& element) { return element.Parent()->ToElement(); }

bool is_inside(const Element& element, const Element& ancestor) {
  const Element* above = &element;
  while (above != nullptr && above != &ancestor) above = parent_of(*above);
  return above != nullptr;
}

std::string printed(const Element& element) {
  tinyxml2::XMLPrinter printer;
  element.Accept(&printer);
  return printer.CStr();
}

/// Comments may split an element's text into several runs.
template <class Visit>
void for_each_word(const Element& element, const Visit& visit) {
  for (const auto* run = element.FirstChild(); run != nullptr; run = run->NextSibling()) {
    std::string_view rest = run->ToText() != nullptr ? run->Value() : "";
    for (auto word = text::take_word(rest); !word.empty(); word = text::take_word(rest)) {
      visit(word);
    }
  }
}

}  // namespace

ColladaFile::ColladaFile(Source& source)
    : source_(source), xml_(source.path(), source.files(), source.context()) {
  if (!is_named(root(), "COLLADA")) {
    at(root()).refuse(fmt::format("expected <COLLADA>, not <{}>", root().Name()));
  }
  std::vector<std::string_view> file_up{"Y_UP"};
  xml_.for_each_element([&](const Element& element) {
    if (const char* id = element.Attribute("id")) by_id_[{element.Name(), id}].push_back(&element);
    if (is_named(element, "unit") && is_named(*parent_of(element), "asset")) {
      units_[parent_of(*parent_of(element))] = &element;
    } else if (is_named(element, "channel")) {
      at(element).warn("<animation> is ignored: each node stays where the scene puts it");
    } else if (is_named(element, "up_axis") && is_named(*parent_of(element), "asset")) {
      if (parent_of(*parent_of(element)) == &root()) {
        file_up = words(element);
      } else if (words(element) != file_up) {
        at(element).warn("this <up_axis> differs from the file's; as in ROS, neither is applied");
      }
    }
    return !is_named(element, "extra");
  });
}

Source& ColladaFile::at(const Element& element) const {
  source_.at_line(static_cast<std::size_t>(element.GetLineNum()));
  return source_;
}

const Element& ColladaFile::child(const Element& parent, const char* name) const {
  const Element* found = parent.FirstChildElement(name);
  if (found == nullptr) at(parent).refuse(fmt::format("<{}> needs <{}>", parent.Name(), name));
  return *found;
}

const Element& ColladaFile::input(const Element& parent, std::string_view semantic) const {
  for (const Element* input : children(parent, "input")) {
    if (attribute(*input, "semantic") == semantic) return *input;
  }
  at(parent).refuse(fmt::format("<{}> needs an <input> of {}", parent.Name(), semantic));
}

const Element* ColladaFile::find(const Element& from, const char* key, const char* kind) const {
  std::string id(text::trimmed(attribute(from, key)));
  if (id.starts_with('#')) id.erase(0, 1);
  auto found = by_id_.find({kind, id});
  if (found == by_id_.end()) found = by_id_.find({kind, decode_percents(id)});
  if (found == by_id_.end()) return nullptr;
  const std::vector<const Element*>& all = found->second;
  if (all.size() == 1) return all[0];

  // Ids should be unique, but some exporters repeat them in each geometry. Take the nearest.
  std::vector<const Element*> nearest;
  for (const Element* scope = &from; nearest.empty(); scope = parent_of(*scope)) {
    std::ranges::copy_if(all, std::back_inserter(nearest),
                         [&](const Element* element) { return is_inside(*element, *scope); });
  }
  for (const Element* other : std::span(nearest).subspan(1)) {
    if (printed(*other) != printed(*nearest[0])) {
      at(from).refuse(fmt::format("{} is the id of a <{}> on both line {} and line {}", quote(id),
                                  kind, nearest[0]->GetLineNum(), other->GetLineNum()));
    }
  }
  return nearest[0];
}

const Element& ColladaFile::target(const Element& from, const char* key, const char* kind) const {
  const Element* found = find(from, key, kind);
  if (found == nullptr) {
    at(from).refuse(fmt::format("<{}> uses {}, but this file holds no such <{}>", from.Name(),
                                quote(attribute(from, key)), kind));
  }
  return *found;
}

std::size_t ColladaFile::whole(const Element& element, const char* key,
                               std::size_t otherwise) const {
  const char* const written = element.Attribute(key);
  if (written == nullptr) return otherwise;
  const auto number = text::parse<std::uint32_t>(text::trimmed(written));
  if (!number) at(element).refuse(fmt::format("{} is not a valid {}", quote(written), key));
  return *number;
}

std::vector<std::string_view> ColladaFile::words(const Element& element) {
  std::vector<std::string_view> all;
  for_each_word(element, [&](std::string_view word) { all.push_back(word); });
  return all;
}

std::vector<double> ColladaFile::numbers(const Element& element) const {
  std::vector<double> all;
  for_each_word(element, [&](std::string_view word) {
    const auto number = parse_real(word);
    if (!number) {
      at(element).refuse(fmt::format("{} in <{}> is not a number", quote(word), element.Name()));
    }
    all.push_back(*number);
  });
  if (all.size() < whole(element, "count", 0)) {
    at(element).refuse("the count promises more numbers than there are");
  }
  return all;
}

std::vector<double> ColladaFile::numbers(const Element& element, std::size_t count) const {
  std::vector<double> all = numbers(element);
  if (all.size() != count) {
    at(element).refuse(fmt::format("<{}> needs {} numbers", element.Name(), count));
  }
  return all;
}

double ColladaFile::metres_per_unit(const Element& element) const {
  for (const Element* scope = &element; scope != nullptr; scope = parent_of(*scope)) {
    const auto found = units_.find(scope);
    if (found == units_.end()) continue;
    const Element* const unit = found->second;
    const char* const written = unit->Attribute("meter");
    const auto metres = written != nullptr ? parse_real(text::trimmed(written)) : 1.0;
    if (!metres || !std::isnormal(*metres) || *metres < 0) {
      at(*unit).refuse("the meter of a <unit> must be a positive number");
    }
    return *metres;
  }
  return 1;
}

}  // namespace vernier::meshes
