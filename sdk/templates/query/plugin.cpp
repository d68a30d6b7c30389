// Reads trips, one on each line: a name, then x and y of the start, then x and y of the goal.
#include <iomanip>
#include <sstream>
#include <vernier/vernier.hpp>

class Trips : public vernier::QueryReader {
 public:
  static void describe(vernier::Description& about) {
    about.name = "@NAME@";
    about.summary = "Trips from one point to another, one on each line";
  }

  // The host asks this of each reader when it is given a file with --queries.
  static bool reads(std::string_view extension, std::string_view /*content*/) {
    return extension == ".trips";
  }

  explicit Trips(const vernier::Setup& setup) : files_(setup.files()) {}

  std::vector<vernier::QueryEntry> read(const std::string& path,
                                        vernier::Context context) override {
    // The host undoes byte-order marks, UTF-16 and Windows line ends.
    std::istringstream text(files_.read_text(path, context));
    std::vector<vernier::QueryEntry> entries;
    for (std::string line; std::getline(text, line);) {
      vernier::QueryEntry& entry = entries.emplace_back(vernier::QueryEntry{entries.size() + 1});
      std::string name;
      std::array<double, 4> ends{};
      std::istringstream words(line);
      if (!(words >> name >> ends[0] >> ends[1] >> ends[2] >> ends[3])) {
        entry.fault = "a trip needs a name and four numbers";
        continue;
      }
      std::ostringstream json;
      json << std::setprecision(17) << R"({"id": )" << std::quoted(name) << R"(, "start": [)"
           << ends[0] << ", " << ends[1] << R"(], "goal": [)" << ends[2] << ", " << ends[3] << "]}";
      entry.json = json.str();
    }
    return entries;
  }

 private:
  vernier::Files files_;
};

VERNIER_PLUGIN(Trips)
