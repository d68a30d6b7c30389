#include "height_unit.hpp"

#include <map>

namespace vernier::raster {
namespace {

/// Files spell a band's unit as they like.
std::optional<double> metres_in(std::string_view unit) {
  constexpr double foot = 0.3048;
  constexpr double survey_foot = 1200.0 / 3937;
  static const std::map<std::string, double> units{{"m", 1},
                                                   {"metre", 1},
                                                   {"meter", 1},
                                                   {"dm", 0.1},
                                                   {"decimetre", 0.1},
                                                   {"decimeter", 0.1},
                                                   {"cm", 0.01},
                                                   {"centimetre", 0.01},
                                                   {"centimeter", 0.01},
                                                   {"mm", 0.001},
                                                   {"millimetre", 0.001},
                                                   {"millimeter", 0.001},
                                                   {"km", 1000},
                                                   {"kilometre", 1000},
                                                   {"kilometer", 1000},
                                                   {"ft", foot},
                                                   {"foot", foot},
                                                   {"feet", foot},
                                                   {"internationalfoot", foot},
                                                   {"internationalfeet", foot},
                                                   {"usft", survey_foot},
                                                   {"ftus", survey_foot},
                                                   {"footus", survey_foot},
                                                   {"ussurveyfoot", survey_foot},
                                                   {"ussurveyfeet", survey_foot}};
  std::string name = text::lower_case(unit);
  std::erase_if(name, [](char c) { return c == ' ' || c == '_' || c == '-' || c == '.'; });
  if (name.ends_with("res") || name.ends_with("ers")) name.pop_back();
  const auto found = units.find(name);
  return found != units.end() ? std::optional(found->second) : std::nullopt;
}

/// ArcInfo's older form of .prj has a line such as "Zunits FEET", which GDAL passes over.
std::string z_units(const std::string& prj) {
  const std::string lower_case = text::lower_case(prj);
  std::string_view rest = lower_case;
  for (std::string_view word; !(word = text::take_word(rest)).empty();) {
    if (word == "zunits") return std::string(text::take_word(rest));
  }
  return "";
}

}  // namespace

double height_factor(const Header& header, const Source& source) {
  const CoordinateSystem& system = header.system;
  std::optional<double> up = metres_in(header.unit);
  if (!up) up = system.height_unit;
  if (!up) up = metres_in(z_units(header.prj));
  const std::optional<double> across = system.axes == Axes::degrees ? 1 : system.length_unit;
  if (up && across) return *up / *across;

  const std::string unit = text::lower_case(header.unit);
  if (up && *up != 1) {
    source.warn(
        fmt::format("its heights are in units of {:.6g} m, but it names no unit for x and y, so "
                    "that is taken to be the same; map.scale converts heights",
                    *up));
  } else if (!up && !unit.empty() && unit != "unspecified" && unit != "unknown") {
    source.warn(
        fmt::format("its values are in '{:.40}', which is no known unit of length, so they are "
                    "taken to be in the map's; map.scale converts heights",
                    header.unit));
  } else if (!up && across && *across != 1) {
    source.warn(
        fmt::format("it names no unit for its heights, so they are taken to be in that of x and y, "
                    "which is {:.6g} m; if they are in metres, set map.scale = {:.6g}",
                    *across, header.scale / *across));
  }
  return 1;
}

}  // namespace vernier::raster
