#include "support/support.hpp"

#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace vernier::test {

bool has_data() {
  const char* folder = std::getenv("VERNIER_DATA");
  return folder != nullptr && std::filesystem::is_directory(folder);
}

std::string data_file(const std::string& relative) {
  if (!has_data())
    throw std::runtime_error("set VERNIER_DATA to the folder of real maps and robots");
  return std::filesystem::absolute(std::getenv("VERNIER_DATA")) / relative;
}

std::string source_file(const std::string& relative) { return SOURCE_DIR "/" + relative; }
std::string build_file(const std::string& relative) { return BUILD_DIR "/" + relative; }

std::string mbm_folder(const std::string& robot) {
  std::string folder = build_file("mbm/" + robot);
  if (std::filesystem::exists(folder)) return folder;
  // Unpacked under another name first, since tests run side by side.
  const std::string staging = fmt::format("{}.{}", folder, getpid());
  const Outcome unpacked = shell(fmt::format("mkdir -p '{0}' && tar -xf '{1}' -C '{0}'", staging,
                                             data_file("mbm/" + robot + ".tar.xz")));
  if (unpacked.exit_code != 0) throw std::runtime_error(unpacked.err);
  std::error_code another_was_first;
  std::filesystem::rename(staging, folder, another_was_first);
  std::filesystem::remove_all(staging);
  return folder;
}

std::string read_file(const std::string& path) {
  const std::ifstream stream(path, std::ios::binary);
  if (!stream) throw std::runtime_error("cannot read " + path);
  std::ostringstream content;
  content << stream.rdbuf();
  return content.str();
}

TempDir::TempDir() : path_(std::filesystem::temp_directory_path() / "vernier-test-XXXXXX") {
  if (mkdtemp(path_.data()) == nullptr) throw std::runtime_error("cannot make " + path_);
}

TempDir::~TempDir() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string TempDir::write(const std::string& name, const std::string& content) const {
  const std::filesystem::path path = file(name);
  std::filesystem::create_directories(path.parent_path());
  std::ofstream(path, std::ios::binary) << content;
  return path;
}

std::shared_ptr<CostGrid> draw_grid(const Drawing& rows) {
  std::vector<float> costs;
  for (const std::string& row : rows) {
    for (const char c : row) {
      costs.push_back(c == '#' ? blocked : c >= '1' && c <= '9' ? static_cast<float>(c - '0') : 1);
    }
  }
  const Frame frame{.width = static_cast<int>(rows.at(0).size()),
                    .height = static_cast<int>(rows.size()),
                    .origin = {-0.5, -0.5},
                    .y_down = true};
  return std::make_shared<CostGrid>(frame, std::move(costs));
}

std::string movingai_text(const Drawing& rows) {
  std::string text =
      fmt::format("type octile\nheight {}\nwidth {}\nmap\n", rows.size(), rows.at(0).size());
  for (const std::string& row : rows) {
    for (const char c : row) text += c == '#' ? '@' : '.';
    text += '\n';
  }
  return text;
}

std::string refusal(const std::string& toml, const std::string& directory) {
  try {
    const host::Pipeline pipeline(host::Config::parse(toml, directory), [](const std::string&) {});
    return "";
  } catch (const Error& error) {
    return error.what();
  }
}

Outcome shell(const std::string& command, const std::string& input) {
  const TempDir folder;
  folder.write("in", input);
  folder.write("script", command);
  const int status = std::system(
      fmt::format(R"(PATH='{0}':"$PATH" bash '{1}/script' <'{1}/in' >'{1}/out' 2>'{1}/err')",
                  build_file("bin"), folder.path())
          .c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status),
          read_file(folder.file("out")), read_file(folder.file("err"))};
}

}  // namespace vernier::test
