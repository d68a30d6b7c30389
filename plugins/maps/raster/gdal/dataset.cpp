#include "dataset.hpp"

#include <cpl_minixml.h>
#include <dlfcn.h>
#include <fmt/format.h>

#include <map>
#include <mutex>
#include <regex>
#include <utility>

#include "maps/raster/extensions.hpp"
#include "text/text.hpp"

namespace vernier::raster {
namespace {

struct Driver {
  const char* name;
  /// Names the function that registers the driver, unless that is GDALRegister_NAME.
  const char* registration = nullptr;
  /// Names the plugin that a modular GDAL keeps the driver in, unless that is NAME.
  const char* plugin = nullptr;
};

/// These formats are files, and not services or databases. GDAL tries them in this order: netCDF
/// would claim BAG's files, and the last two claim any file with a header beside it. GRASS's ASCII
/// grids are left out, since GDAL reads their voids as 0 and ignores their multiplier.
constexpr std::initializer_list<Driver> allowed_drivers{{"GTiff"},
                                                        {"PNG"},
                                                        {"VRT"},
                                                        {"HFA"},
                                                        {"AIG", "GDALRegister_AIGrid"},
                                                        {"AAIGrid"},

                                                        {"DTED"},
                                                        {"SRTMHGT"},
                                                        {"BAG", nullptr, "HDF5"},
                                                        {"netCDF"},
                                                        {"ISIS3"},
                                                        {"PDS"},
                                                        {"PDS4"},
                                                        {"ERS"},
                                                        {"JP2OpenJPEG"},
                                                        {"RST", "GDALRegister_IDRISI"},
                                                        {"GSAG"},
                                                        {"GSBG"},
                                                        {"GS7BG"},
                                                        {"BT"},
                                                        {"RRASTER"},
                                                        {"USGSDEM"},

                                                        {"SAGA"},
                                                        {"XYZ"},
                                                        {"HF2"},
                                                        {"GPKG", "RegisterOGRGeoPackage"},
                                                        {"ENVI"},
                                                        {"EHdr"}};

/// GDAL's own way to load a plugin would register all of that plugin's drivers.
void* find_in_plugin(const std::string& plugin, const std::string& function) {
  Dl_info gdal{};
  dladdr(dlsym(RTLD_DEFAULT, "GDALAllRegister"), &gdal);
  const auto file = std::filesystem::path(gdal.dli_fname).parent_path() / "gdalplugins" /
                    ("gdal_" + plugin + ".so");
  void* const library = dlopen(file.c_str(), RTLD_LAZY | RTLD_LOCAL);
  return library != nullptr ? dlsym(library, function.c_str()) : nullptr;
}

/// Registers only the allowed drivers, so that a file cannot name a file of another format. They
/// are looked up by name, since a build of GDAL may lack some.
CPLStringList register_drivers(bool is_sealed) {
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  CPLStringList names;
  for (const Driver& driver : allowed_drivers) {
    const std::string name = driver.name;
    // If sockets are allowed, only formats that cannot name other files are safe.
    if (!is_sealed && name != "GTiff" && name != "PNG") continue;
    const std::string function =
        driver.registration != nullptr ? driver.registration : "GDALRegister_" + name;
    void* found = dlsym(RTLD_DEFAULT, function.c_str());
    if (found == nullptr)
      found = find_in_plugin(driver.plugin != nullptr ? driver.plugin : name, function);
    if (found != nullptr) reinterpret_cast<void (*)()>(found)();
    names.AddString(driver.name);
  }
  return names;
}

/// Returns the name under which GDAL finds the only raster in an archive.
std::string raster_in_zip(const std::string& path, const Source& source) {
  const std::string folder = "/vsizip/" + path;
  const CPLStringList members(VSIReadDirRecursive(folder.c_str()));
  if (members.empty()) source.refuse("it is no zip archive, or an empty or damaged one");
  std::vector<std::string> rasters;
  for (int i = 0; i < members.size(); ++i) {
    const std::string member = members[i];
    const std::string extension = text::extension_of(member);
    // An ArcInfo grid is a folder of .adf files, and macOS adds a shadow of each file.
    const bool is_part = (extension == ".adf" && !text::lower_case(member).ends_with("hdr.adf")) ||
                         member.starts_with("__MACOSX/");
    if (has_raster_extension(extension) && !is_part) rasters.push_back(member);
  }
  if (rasters.size() == 1) return folder + "/" + rasters.front();
  if (rasters.empty()) source.refuse("this zip archive holds no file that is named like a raster");
  source.refuse(
      fmt::format("this zip archive holds {} rasters, such as {} and {}; unpack it, and name one",
                  rasters.size(), rasters[0], rasters[1]));
}

/// Returns an absolute path, so that GDAL takes no part of it for a driver's name or a URL.
std::string name_for_gdal(const Source& source) {
  const std::string path = std::filesystem::absolute(source.path).string();
  if (source.extension() == ".zip") return raster_in_zip(path, source);
  return source.extension() == ".gz" ? "/vsigzip/" + path : path;
}

bool is_local(std::string_view name) {
  for (auto at = name.find("/vsi"); at != std::string_view::npos; at = name.find("/vsi", at + 1)) {
    const std::string_view rest = name.substr(at);
    const bool is_prefix =
        at == 0 || std::string_view("/{\":,").find(name[at - 1]) != std::string_view::npos;
    if (is_prefix && !rest.starts_with("/vsizip/") && !rest.starts_with("/vsigzip/") &&
        !rest.starts_with("/vsitar/")) {
      return false;
    }
  }
  return name.find("://") == std::string_view::npos;
}

/// Refuses a virtual raster that names a source which is not local. Reading such a source would
/// fail late and obscurely, or would use up the program's standard input.
class SourceCheck {
 public:
  explicit SourceCheck(const Source& source) : source_(source) {}

  /// Returns what GDAL should open. That is the file's name, unless it is a virtual raster whose
  /// sources are not where it says, as in a replay. It is then the raster's corrected text.
  std::string check_file(const std::string& name, int depth) {
    source_.check_limit("include_depth", depth);
    const auto [known, is_new] = checked_.try_emplace(name, name);
    if (!is_new) return known->second;
    const GDALOpenInfo start(name.c_str(), GA_ReadOnly);
    if (start.nHeaderBytes == 0 ||
        std::strstr(reinterpret_cast<const char*>(start.pabyHeader), "<VRTDataset") == nullptr) {
      return name;
    }
    const CPLXMLTreeCloser tree(CPLParseXMLFile(name.c_str()));
    check_elements(tree.get(), CPLGetPath(name.c_str()), depth);
    if (!has_moved_sources_ || !tree) return name;
    const std::unique_ptr<char, void (*)(void*)> text(CPLSerializeXMLTree(tree.get()), VSIFree);
    return known->second = text.get();
  }

 private:
  /// Resolves the file within a source's name, which also tells the host that it is an input. The
  /// name may be that of a member of an archive, or of a layer as in NETCDF:"file":layer.
  std::string located(const std::string& name) {
    static const std::regex form(
        R"re(^((?:/vsi[a-z]+/\{?)+)(.*?\.(?:zip|gz|tgz|tar))\b(.*)|^(\w+:")([^"]*)(".*))re",
        std::regex::icase);
    std::smatch parts;
    if (name.size() > PATH_MAX || name.starts_with('<')) return name;
    const int first = !std::regex_match(name, parts, form) ? 0 : parts[1].matched ? 1 : 4;
    std::string file = first == 0 ? name : parts.str(first + 1);
    if (first == 0 && (file.starts_with("/vsi") || std::regex_search(file, std::regex(R"(^\w+:)"))))
      return name;
    // GDAL takes a relative name from the working directory.
    if (!file.starts_with('/'))
      file = source_.files.recall(
          source_.path, "where " + file + " is",
          [&] { return std::filesystem::absolute(file).string(); }, source_.context);
    const std::string resolved = source_.files.resolve(file, source_.path);
    has_moved_sources_ |= resolved != file;
    return first == 0 ? resolved : parts.str(first) + resolved + parts.str(first + 2);
  }

  // NOLINTNEXTLINE(performance-unnecessary-value-param): GDAL reuses the buffer of a path.
  void check_elements(CPLXMLNode* node, std::string folder, int depth) {
    for (; node != nullptr; node = node->psNext) {
      const std::string tag = node->eType == CXT_Element ? text::lower_case(node->pszValue) : "";
      if (tag != "sourcefilename" && tag != "sourcedataset") {
        check_elements(node->psChild, folder, depth);
        continue;
      }
      const std::string name = CPLGetXMLValue(node, "", "");
      if (!is_local(name))
        source_.refuse(fmt::format("it names {:.200}, but only local files are read", name));
      const bool is_relative = std::string_view(CPLGetXMLValue(node, "relativeToVRT", "0")) != "0";
      const std::string written =
          is_relative ? CPLProjectRelativeFilename(folder.c_str(), name.c_str()) : name;
      const std::string found = check_file(located(written), depth + 1);
      CPLSetXMLValue(node, "#relativeToVRT", "0");
      for (CPLXMLNode* part = node->psChild; part != nullptr; part = part->psNext) {
        if (part->eType == CXT_Text)
          CPLFree(std::exchange(part->pszValue, CPLStrdup(found.c_str())));
      }
    }
  }

  const Source& source_;
  /// This holds what `check_file` has returned for each name.
  std::map<std::string, std::string> checked_;
  bool has_moved_sources_ = false;
};

}  // namespace

GDALDatasetUniquePtr open_dataset(const Source& source, OfflineThread& thread) {
  const CPLStringList drivers = register_drivers(thread.is_sealed);
  const std::string name = SourceCheck(source).check_file(name_for_gdal(source), 0);
  GDALDatasetUniquePtr dataset(GDALDataset::Open(name.c_str(), GDAL_OF_RASTER, drivers.List()));
  if (!dataset && !thread.messages.failure.empty())
    source.refuse("GDAL cannot open it: " + thread.messages.failure);
  if (!dataset) {
    source.refuse(
        fmt::format("it is in none of the raster formats that are read{}; if gdalinfo opens it, "
                    "make a GeoTIFF of it with gdal_translate",
                    thread.is_sealed ? "" : " on a system without seccomp"));
  }
  if (dataset->GetRasterCount() == 0) {
    source.refuse(
        "it holds several rasters, or none; gdalinfo lists them, and gdal_translate takes one out");
  }
  // Headers, masks and overviews beside the file are inputs too.
  const CPLStringList parts(dataset->GetFileList());
  for (int i = 0; i < parts.size(); ++i) source.files.resolve(parts[i], source.path);
  return dataset;
}

}  // namespace vernier::raster
