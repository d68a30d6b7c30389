// Reads a map drawn as text: a digit from 1 to 9 is a cell's cost, and # is blocked.
#include <sstream>
#include <vernier/vernier.hpp>

class Digits : public vernier::CostGrid {
 public:
  static void describe(vernier::Description& about) {
    about.name = "@NAME@";
    about.summary = "A map drawn with digits";
    about.path("file", "The drawing").required();
  }

  // With this, a config may leave out `plugin`.
  static bool reads(std::string_view extension, std::string_view /*content*/) {
    return extension == ".digits";
  }

  explicit Digits(const vernier::Setup& setup) : CostGrid(load(setup)) {}

 private:
  static CostGrid load(const vernier::Setup& setup) {
    const std::string file = setup["file"].text();
    // The host undoes byte-order marks, UTF-16 and Windows line ends.
    std::istringstream text(setup.files().read_text(file, setup.context()));
    vernier::Frame frame{.origin = {-0.5, -0.5}, .y_down = true};
    std::vector<float> costs;
    for (std::string row; text >> row; ++frame.height) {
      const std::string where = file + ": row " + std::to_string(frame.height + 1);
      if (frame.height == 0) frame.width = static_cast<int>(row.size());
      if (std::ssize(row) != frame.width ||
          row.find_first_not_of("123456789#") != std::string::npos) {
        throw vernier::InputError(where +
                                  ": rows must be of one length, and hold only 1 to 9 and #");
      }
      setup.files().check_limit("cells", static_cast<double>(costs.size() + row.size()), where,
                                setup.context());
      for (const char c : row)
        costs.push_back(c == '#' ? vernier::blocked : static_cast<float>(c - '0'));
    }
    return {frame, std::move(costs)};
  }
};

VERNIER_PLUGIN(Digits)
