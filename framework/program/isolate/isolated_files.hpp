// Query files whose readers run in a worker, so that no plugin is loaded into this process.
#pragma once

#include "isolate/worker.hpp"
#include "query/source.hpp"

namespace vernier::host {

class IsolatedQueryFiles final : public QueryFiles {
 public:
  using QueryFiles::QueryFiles;

 private:
  using Entries = std::vector<QueryEntry>;

  std::optional<Entries> run_reader(const std::string& path) override;
  void serve(Channel& channel);

  /// The worker is started for the first file, and reads the later ones too.
  std::optional<Worker> worker_;
};

}  // namespace vernier::host
