#include "grid_world/lon_lat.hpp"

#include <fmt/format.h>

#include "io/words.hpp"
#include "text/coordinate_names.hpp"

namespace vernier::host {
namespace {

bool is_on_map(const std::optional<Point>& point, const Frame& frame) {
  return point && frame.contains(frame.to_grid(*point));
}

Point swapped(Point point) { return {point.y, point.x}; }

bool could_be_lon_lat(Point point) { return std::abs(point.x) <= 360 && std::abs(point.y) <= 90; }

std::optional<Point> on_map_from_lon_lat(Point point, const Geography& geography) {
  return could_be_lon_lat(point) ? geography.from_lon_lat(point) : std::nullopt;
}

/// An end with x and y in place of its longitude and latitude. It keeps the rest, such as a
/// heading.
template <class AnyEnd>
AnyEnd placed_at(Point place, JointValues end) {
  std::erase_if(end, [](const auto& entry) {
    const std::string name = lower_case(entry.first);
    return std::ranges::count(longitude_names, name) + std::ranges::count(latitude_names, name) > 0;
  });
  // Values in order also suit a robot whose joints have other names.
  if (end.empty()) return State{place.x, place.y};
  end.insert({{"x", place.x}, {"y", place.y}});
  return end;
}

/// `AnyEnd` is Endpoint or AnyGoal.
template <class AnyEnd>
void convert_end(AnyEnd& given, End end, const Geography& geography, const Frame& frame) {
  const auto* const by_name = std::get_if<JointValues>(&given);
  const auto point = by_name != nullptr ? find_lon_lat(*by_name) : std::nullopt;
  if (!point) return;
  // On a map in degrees they are its own. Tables may also hold other coordinates under these
  // titles.
  const bool is_projected = geography.coordinates() == Geography::Coordinates::projected;
  if (is_on_map(point, frame) && !(is_projected && could_be_lon_lat(*point))) return;
  const auto converted = on_map_from_lon_lat(*point, geography);
  if (is_on_map(converted, frame)) {
    given = placed_at<AnyEnd>(*converted, *by_name);
    return;
  }
  const std::string where = fmt::format("at longitude {} and latitude {}", point->x, point->y);
  if (geography.coordinates() == Geography::Coordinates::local)
    refuse_end(end, where + " cannot be placed, since the map names no coordinate system");
  if (is_on_map(on_map_from_lon_lat(swapped(*point), geography), frame))
    refuse_end(end, where + " is outside the map, but would be on it with the two swapped");
  if (!converted) refuse_end(end, where + " has no place in the map's coordinate system");
  given = placed_at<AnyEnd>(*converted, *by_name);
}

}  // namespace

Query in_map_coordinates(Query query, const Geography& geography, const Frame& frame) {
  convert_end(query.start, End::start, geography, frame);
  convert_end(query.goal, End::goal, geography, frame);
  for (AnyGoal& goal : query.goals) convert_end(goal, End::goal, geography, frame);
  return query;
}

void refuse_if_misread(Point point, End end, const Geography& geography, const Frame& frame) {
  if (is_on_map(point, frame)) return;
  const std::string outside = spell_state(State{point.x, point.y}) + " is outside the map, but ";
  if (is_on_map(swapped(point), frame)) {
    const bool in_degrees = geography.coordinates() == Geography::Coordinates::geographic;
    refuse_end(end, fmt::format(
                        "{}would be on it with its numbers swapped: {} comes first, as in [{}, {}]",
                        outside, in_degrees ? "longitude" : "x, the easting,", point.y, point.x));
  }
  for (const Point degrees : {point, swapped(point)}) {
    if (!is_on_map(on_map_from_lon_lat(degrees, geography), frame)) continue;
    refuse_end(end, fmt::format("{}would be on it as longitude and latitude: name them so, as in "
                                "{{ lon = {}, lat = {} }}",
                                outside, degrees.x, degrees.y));
  }
}

}  // namespace vernier::host
