// libFuzzer's way in. VERNIER_FUZZ names the target.
#include <cstdlib>

#include "fuzz/targets.hpp"
#include "loader/registry.hpp"

namespace {

const char* target = nullptr;

}  // namespace

extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** /*arguments*/) {
  // libFuzzer holds on to each library's counters, so none may ever be unloaded.
  static auto* const registry = new vernier::host::Registry([](const std::string&) {});
  registry->all();
  target = std::getenv("VERNIER_FUZZ");
  if (target == nullptr) std::abort();
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  static const vernier::test::TempDir folder;
  vernier::fuzz::load(target, std::string(bytes, bytes + size), folder);
  return 0;
}
