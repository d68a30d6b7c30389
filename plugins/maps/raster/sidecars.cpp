// This file reads the world file and the .prj that GIS programs put beside a raster.
#include <array>
#include <filesystem>

#include "formats.hpp"
#include "gdal_module.hpp"
#include "text/text.hpp"

namespace vernier::raster {
namespace {

std::optional<Source> find_sidecar(const Source& source, std::string extension) {
  for (const bool upper : {false, true}) {
    for (char& c : extension)
      c = upper && c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
    const auto path = std::filesystem::path(source.path).replace_extension(extension);
    std::error_code error;
    if (std::filesystem::is_regular_file(path, error)) {
      return Source{path.string(), source.files, source.context};
    }
  }
  return std::nullopt;
}

/// The world file of map.png is map.pgw, map.pngw or map.wld.
std::optional<Source> find_world_file(const Source& source) {
  const std::string own = source.extension();
  if (own.size() < 2) return find_sidecar(source, ".wld");
  for (const std::string& extension :
       {own.substr(0, 2) + own.back() + 'w', own + 'w', std::string(".wld")}) {
    if (auto found = find_sidecar(source, extension)) return found;
  }
  return std::nullopt;
}

Placement read_world_file(const Source& file) {
  const std::string content = file.files.read_text(file.path, file.context);
  std::string_view rest = content;
  std::array<double, 6> n{};
  for (double& number : n) {
    const auto parsed = text::parse_localised(text::take_word(rest));
    if (!parsed) file.refuse("a world file must hold six numbers");
    number = *parsed;
  }
  // The last two give the centre of the first cell.
  return {{n[4] - (n[0] + n[2]) / 2, n[5] - (n[1] + n[3]) / 2}, {n[0], n[1]}, {n[2], n[3]}};
}

/// Returns the whole number that follows `marker` at the position `at`, or 0.
int number_after(std::string_view wkt, std::size_t at, std::string_view marker) {
  if (at == std::string_view::npos) return 0;
  wkt.remove_prefix(at + marker.size());
  wkt.remove_prefix(std::min(wkt.find_first_not_of("\", "), wkt.size()));
  return text::parse<int>(wkt.substr(0, wkt.find_first_not_of("0123456789"))).value_or(0);
}

/// Returns the EPSG code at the WKT's end. ESRI's dialect has none, so its WGS 84 names are mapped.
int epsg_of(std::string_view wkt) {
  constexpr std::string_view authority = "[\"epsg\"";
  if (const std::size_t at = wkt.rfind(authority);
      at != std::string_view::npos && std::count(wkt.begin() + at, wkt.end(), ']') == 2 &&
      std::count(wkt.begin() + at, wkt.end(), '[') == 1) {
    return number_after(wkt, at, authority);
  }
  if (wkt.starts_with("geogcs[\"gcs_wgs_1984\"")) return 4326;
  constexpr std::string_view utm = "projcs[\"wgs_1984_utm_zone_";
  const int zone = wkt.starts_with(utm) ? number_after(wkt, 0, utm) : 0;
  if (zone < 1 || zone > 60) return 0;
  return (wkt.substr(utm.size(), 4).find("s\"") != std::string_view::npos ? 32700 : 32600) + zone;
}

/// Guesses the system from the words of a .prj, in case GDAL cannot parse it.
CoordinateSystem system_by_words(const std::string& wkt) {
  const auto mentions = [&](const char* word) { return wkt.find(word) != std::string::npos; };
  CoordinateSystem system{.epsg = epsg_of(wkt)};
  if (mentions("projcs") || mentions("projcrs") || mentions("local_cs")) {
    system.axes = Axes::lengths;
  } else if (mentions("geogcs") || mentions("geogcrs") || mentions("geographic")) {
    system.axes = Axes::degrees;
  }
  return system;
}

void read_projection(const Source& file, Header& header) {
  header.prj = text::trimmed(file.files.read_text(file.path, file.context));
  if (header.system.axes != Axes::unknown) return;
  const CoordinateSystem guess = system_by_words(text::lower_case(header.prj));
  const auto system = gdal(file).parse_system(header.prj, guess.epsg);
  if (!system) file.warn("GDAL cannot read this coordinate system");
  header.system = system.value_or(guess);
}

}  // namespace

void read_sidecars(const Source& source, Header& header) {
  // The sidecars of dem.asc.gz are named for dem.asc.
  Source named = source;
  if (source.extension() == ".gz")
    named.path = std::filesystem::path(source.path).replace_extension();
  if (!header.placement) {
    if (const auto file = find_world_file(named)) header.placement = read_world_file(*file);
  }
  if (const auto file = find_sidecar(named, ".prj")) read_projection(*file, header);
}

}  // namespace vernier::raster
