#include <vernier/vernier.hpp>

#include "lib/search/field/field_dstar.hpp"
#include "lib/search/field/uniform_field.hpp"

namespace vernier::field {
namespace {

class FieldDStarPlugin final : public Planner {
 public:
  static void describe(Description& about) {
    about.name = "field_dstar";
    about.summary = "Field D*: any-angle paths over weighted cells, repaired when cells change";
    about.needs_grid = true;
    about.incremental = true;
    about.choice("mode", "default|paper",
                 "`paper` returns the path as extracted, with a vertex on every edge that it "
                 "crosses. The default straightens it wherever that costs no more");
  }

  explicit FieldDStarPlugin(const Setup& setup)
      : planner_(Field(setup.grid()), setup["mode"].text() == "paper") {}

  std::optional<Path> plan(const Query& query, Context context) override {
    return planner_.plan(query, context);
  }

 private:
  using Field = UniformField<incremental::Lattice>;

  FieldDStar<Field> planner_;
};

}  // namespace
}  // namespace vernier::field

VERNIER_PLUGIN(vernier::field::FieldDStarPlugin)
