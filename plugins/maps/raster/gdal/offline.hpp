// `run_offline` calls GDAL so that it cannot reach the network, and keeps its messages.
//
// Many formats can name other files, and GDAL takes a URL wherever it takes a path. It has no
// switch for that. So each call runs on a thread of its own, to which the kernel denies sockets.
// Options are set for that thread alone, since the program may be using GDAL too.
#pragma once

#include <cpl_error.h>

#include <functional>
#include <string>
#include <vector>

namespace vernier::raster {

/// Keeps what GDAL says on this thread, which it would otherwise print.
class GdalMessages {
 public:
  GdalMessages() { CPLPushErrorHandlerEx(keep, this); }
  GdalMessages(const GdalMessages&) = delete;
  GdalMessages& operator=(const GdalMessages&) = delete;
  ~GdalMessages() { CPLPopErrorHandler(); }

  /// Only the first failure and the first few warnings are kept.
  std::string failure;
  std::vector<std::string> warnings;

 private:
  static void keep(CPLErr level, CPLErrorNum number, const char* text);
};

struct OfflineThread {
  /// This is false on a system that does not let a thread give up sockets.
  bool is_sealed = false;
  GdalMessages messages{};
};

/// Waits for the work, and passes on what it throws.
void run_offline(const std::function<void(OfflineThread&)>& work);

}  // namespace vernier::raster
