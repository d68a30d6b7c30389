#include "band.hpp"

#include <set>
#include <span>
#include <utility>
#include <vernier/grid.hpp>

#include "coordinate_system.hpp"
#include "dataset.hpp"
#include "gaps.hpp"

namespace vernier::raster {
namespace {

constexpr const char* colour_picture = "it is a colour picture, not a band of elevations or costs";

class BandFile final : public RasterFile {
 public:
  explicit BandFile(const Source& source) : source_(source) {
    run([&](OfflineThread& thread) {
      dataset_ = open_dataset(source, thread);
      band_ = dataset_->GetRasterBand(1);
      read_values_metadata();
      read_placement();
      check_bands();
      read_prj();
      if (is_format("VRT")) read_sources();
    });
  }
  ~BandFile() override {
    const GdalMessages quiet;
    dataset_.reset();
  }

  std::vector<float> read(Box box) override {
    int block_width = 0;
    int block_height = 0;
    band_->GetBlockSize(&block_width, &block_height);
    // GDAL unpacks whole blocks, of every band at once. Ordinary ones are small beside any limit.
    constexpr double ordinary_block = 1 << 22;
    if (const double cells = 1.0 * block_width * block_height * dataset_->GetRasterCount();
        cells > ordinary_block) {
      source_.files.check_limit("cells", cells, source_.path + ", in one block", source_.context);
    }
    const int wanted_rows = (1 << 18) / (box.x1 - box.x0) + 1;
    const int rows = block_height * std::max(wanted_rows / block_height, 1);

    std::vector<float> samples;
    run([&](OfflineThread& thread) {
      // Memory is touched only as rows arrive, since a damaged file may stop anywhere.
      samples.reserve(area_of(box));
      for (Box strip{box.x0, box.y0, box.x1, box.y0}; strip.y1 < box.y1;) {
        source_.context.throw_if_stopped();
        strip.y0 = strip.y1;
        const int to_block_edge = rows - strip.y0 % rows;
        strip.y1 += std::min({to_block_edge, 16 * wanted_rows, box.y1 - strip.y0});
        read_strip(strip, samples, thread.messages);
        if (strip.y1 - strip.y0 == to_block_edge) dataset_->FlushCache();
      }
    });
    return samples;
  }

 private:
  /// Warnings are given on the caller's thread, since they run the caller's code.
  void run(const std::function<void(OfflineThread&)>& work) {
    run_offline([&](OfflineThread& thread) {
      work(thread);
      if (!thread.messages.failure.empty())
        warnings_.insert("GDAL says: " + thread.messages.failure);
      for (const std::string& text : thread.messages.warnings)
        warnings_.insert("GDAL says: " + text);
    });
    for (const std::string& warning : std::exchange(warnings_, {})) source_.warn(warning);
  }

  bool is_format(std::string_view name) const { return dataset_->GetDriverName() == name; }

  void read_values_metadata() {
    header.width = dataset_->GetRasterXSize();
    header.height = dataset_->GetRasterYSize();
    int has_no_data = 0;
    const double no_data = band_->GetNoDataValue(&has_no_data);
    if (has_no_data != 0) header.no_data = narrow(no_data);
    if (has_no_data == 0 && is_format("AAIGrid")) header.no_data = -9999;
    own_no_data_ = header.no_data;
    header.scale = band_->GetScale();
    header.offset = band_->GetOffset();
    if (!std::isfinite(header.scale + header.offset))
      source_.refuse("its scale or offset is no number");
    if (const char* unit = band_->GetUnitType()) header.unit = text::trimmed(unit);
    // Before GDAL 3.7, signed bytes come as unsigned ones with this note.
    const char* const type = band_->GetMetadataItem("PIXELTYPE", "IMAGE_STRUCTURE");
    is_signed_byte_ = type != nullptr && std::string_view(type) == "SIGNEDBYTE";
  }

  void read_placement() {
    std::array<double, 6> n{};
    // Some drivers give the identity for a file with no placement.
    if (dataset_->GetGeoTransform(n.data()) == CE_None &&
        (n != std::array<double, 6>{0, 1, 0, 0, 0, 1} || is_format("GTiff"))) {
      header.placement = {{n[0], n[3]}, {n[1], n[4]}, {n[2], n[5]}};
    } else if (dataset_->GetGCPCount() > 0 || dataset_->GetMetadata("RPC") != nullptr ||
               dataset_->GetMetadata("GEOLOCATION") != nullptr) {
      source_.refuse("it is placed by control points alone: warp it to a regular grid first");
    }
    if (const OGRSpatialReference* system = dataset_->GetSpatialRef())
      header.system = describe(*system);
  }

  void read_prj() {
    constexpr GIntBig most_bytes = 1 << 16;
    if (!is_format("AAIGrid") && !is_format("AIG") && !is_format("EHdr")) return;
    const CPLStringList files(dataset_->GetFileList());
    for (int i = 0; i < files.size(); ++i) {
      const std::string name = text::lower_case(files[i]);
      GByte* bytes = nullptr;
      if ((name.ends_with(".prj") || name.ends_with("prj.adf")) &&
          VSIIngestFile(nullptr, files[i], &bytes, nullptr, most_bytes) != 0) {
        header.prj = reinterpret_cast<const char*>(bytes);
      }
      VSIFree(bytes);
    }
  }

  void read_sources() {
    mosaic_ = read_mosaic(*band_);
    if (mosaic_.may_hide_gaps && band_->GetMaskFlags() == GMF_ALL_VALID && alpha_ == nullptr) {
      warnings_.insert(
          "it has no no-data value, so any ground that its sources do not cover is read as 0; make "
          "it with gdalwarp -dstnodata or gdalbuildvrt -vrtnodata");
    }
    // gdalbuildvrt leaves out the unit of its sources.
    if (!header.unit.empty() || mosaic_.rescales) return;
    const CPLStringList files(dataset_->GetFileList());
    const GdalMessages quiet;
    const GDALDatasetUniquePtr first(files.size() > 1 ? GDALDataset::Open(files[1], GDAL_OF_RASTER)
                                                      : nullptr);
    if (first && first->GetRasterCount() == 1) header.unit = first->GetRasterBand(1)->GetUnitType();
  }

  void check_bands() {
    if (GDALDataTypeIsComplex(band_->GetRasterDataType()) != 0)
      source_.refuse("its samples are complex numbers, not elevations or costs");
    int count = dataset_->GetRasterCount();
    if (count > 1 && dataset_->GetRasterBand(count)->GetColorInterpretation() == GCI_AlphaBand)
      alpha_ = dataset_->GetRasterBand(count--);
    is_rgb_ = count >= 3 && band_->GetColorInterpretation() == GCI_RedBand;
    if (count > 1 && !is_rgb_)
      warnings_.insert(fmt::format("reading the first of {} bands", count));
  }

  std::vector<double> fetch(GDALRasterBand& band, Box box, const GdalMessages& messages) const {
    const int width = box.x1 - box.x0;
    const int height = box.y1 - box.y0;
    std::vector<double> values(area_of(box));
    // A mosaic reports a source that it cannot open, and goes on.
    if (band.RasterIO(GF_Read, box.x0, box.y0, width, height, values.data(), width, height,
                      GDT_Float64, 0, 0, nullptr) != CE_None ||
        !messages.failure.empty()) {
      source_.refuse("its data cannot be read; is a file missing or cut short? GDAL says: " +
                     messages.failure);
    }
    return values;
  }

  void read_strip(Box strip, std::vector<float>& samples, GdalMessages& messages) {
    std::vector<double> values = fetch(*band_, strip, messages);
    block_masked(strip, values, messages);
    block_gaps(strip, values);
    if (is_rgb_) require_grey(strip, values, messages);
    // In other formats a palette only colours the values, but programs that save a grey PNG may
    // number its greys as they like.
    if (is_format("PNG") && band_->GetColorTable() != nullptr) look_up_greys(values);
    for (const double value : values) {
      samples.push_back(narrow(is_signed_byte_ && value > 127 ? value - 256 : value));
    }
  }

  void block_masked(Box strip, std::span<double> values, const GdalMessages& messages) const {
    const auto block_below = [&](double least, GDALRasterBand& mask) {
      const std::vector<double> marks = fetch(mask, strip, messages);
      for (std::size_t i = 0; i < values.size(); ++i) {
        if (!(marks[i] >= least)) values[i] = blocked;
      }
    };
    constexpr double above_zero = std::numeric_limits<double>::min();
    const int flags = band_->GetMaskFlags();
    const bool mask_is_alpha = (flags & GMF_ALPHA) != 0;
    // GDAL's mask matches a no-data value even if the file rounded it. A PNG's no-data value means
    // transparency, so its mask applies even when the config names another value.
    const bool is_replaced = flags == GMF_NODATA && !is_format("PNG") && has_other_no_data();
    // A pixel that is partly transparent is partly void.
    if (flags != GMF_ALL_VALID && !is_replaced)
      block_below(mask_is_alpha ? 255 : above_zero, *band_->GetMaskBand());
    // GDAL makes no mask of an alpha band of floats, whose value for opaque varies.
    if (alpha_ != nullptr && !mask_is_alpha) block_below(above_zero, *alpha_);
  }

  bool has_other_no_data() const {
    return header.no_data && !std::isnan(*header.no_data) && header.no_data != own_no_data_;
  }

  void block_gaps(Box strip, std::span<double> values) {
    if (own_no_data_ && !has_other_no_data()) return;
    if (is_format("GTiff") ? block_missing_tiles(*band_, strip, values)
                           : block_uncovered(mosaic_, strip, values))
      warnings_.insert("the parts that it leaves out are blocked, though GIS programs may show 0");
  }

  void require_grey(Box strip, std::span<const double> red, const GdalMessages& messages) const {
    for (const int band : {2, 3}) {
      const std::vector<double> other = fetch(*dataset_->GetRasterBand(band), strip, messages);
      for (std::size_t i = 0; i < red.size(); ++i) {
        if (std::isfinite(red[i]) && red[i] != other[i]) source_.refuse(colour_picture);
      }
    }
  }

  void look_up_greys(std::span<double> values) {
    for (double& value : values) {
      if (value == blocked) continue;
      const GDALColorEntry* colour = band_->GetColorTable()->GetColorEntry(static_cast<int>(value));
      const bool is_opaque = colour != nullptr && colour->c4 == 255;
      if (is_opaque && (colour->c1 != colour->c2 || colour->c1 != colour->c3))
        source_.refuse(colour_picture);
      value = is_opaque ? static_cast<double>(colour->c1) : blocked;
    }
    // The file's own no-data value is a number in the palette, and not a grey.
    if (!has_other_no_data()) header.no_data.reset();
  }

  const Source& source_;
  GDALDatasetUniquePtr dataset_;
  GDALRasterBand* band_ = nullptr;
  GDALRasterBand* alpha_ = nullptr;
  Mosaic mosaic_;
  std::optional<float> own_no_data_;
  bool is_signed_byte_ = false;
  bool is_rgb_ = false;
  std::set<std::string> warnings_;
};

}  // namespace

std::unique_ptr<RasterFile> open_first_band(const Source& source) {
  return std::make_unique<BandFile>(source);
}

}  // namespace vernier::raster
