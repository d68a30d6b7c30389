#include <utility>
#include <vernier/vernier.hpp>

#include "corridor_field.hpp"
#include "lib/search/field/field_dstar.hpp"
#include "mesh_field.hpp"

namespace vernier::field {
namespace {

constexpr int greatest_factor = 256;

bool is_paper(const Setup& setup) { return setup["mode"].text() == "paper"; }

int coarse_factor(const Setup& setup) {
  if (setup.has("coarse_factor")) return static_cast<int>(setup["coarse_factor"].integer());
  const int prior = coarse_prior_side(*setup.grid());
  return prior > 1 && prior <= greatest_factor ? prior : Resolution{}.coarse_factor;
}

FineEdges fine_edges(const Setup& setup) {
  const std::string choice = setup["fine_edges"].text();
  const bool endpoints = choice == "auto" ? is_paper(setup) : choice == "endpoints";
  return endpoints ? FineEdges::endpoints : FineEdges::interpolate;
}

MeshField make_field(const Setup& setup) {
  return {setup.grid(),
          {coarse_factor(setup), setup["tolerance"].real(), is_paper(setup)},
          fine_edges(setup),
          setup.context()};
}

class MultiresFieldDStarPlugin final : public Planner {
 public:
  static void describe(Description& about) {
    about.name = "multires_field_dstar";
    about.summary = "Multi-resolution Field D*: fine cells only where the map has detail";
    about.needs_grid = true;
    about.incremental = true;
    about.choice("mode", "default|paper",
                 "`paper` has two sizes of cell and returns the path as extracted. The default "
                 "halves a cell only where its costs differ, and straightens the path");
    about.boolean(
        "corridor", false,
        "Plans on coarse cells, and uses the map's own cells only near the route. It is "
        "for large maps of real terrain, and does not use coarse_factor, tolerance or fine_edges");
    about
        .integer("coarse_factor",
                 "The side of the coarsest cell. By default that of a drive's coarse prior, or 16")
        .between(1, greatest_factor)
        .unit("cells");
    about
        .real(
            "tolerance", 0,
            "Free cells merge when the costliest is within this share of the cheapest: 0.1 is 10%. "
            "An obstacle never merges with a free cell")
        .between(0, 100);
    about.choice("fine_edges", "auto|interpolate|endpoints",
                 "Whether a path from a coarse cell may meet a finer neighbour's edge anywhere, or "
                 "only at its ends. `auto` is `endpoints` in paper mode, and otherwise "
                 "`interpolate`");
  }

  explicit MultiresFieldDStarPlugin(const Setup& setup) {
    if (setup["corridor"].boolean()) {
      in_corridor_.emplace(CorridorField(setup.grid()), is_paper(setup));
    } else {
      on_mesh_.emplace(make_field(setup), is_paper(setup));
    }
  }

  std::optional<Path> plan(const Query& query, Context context) override {
    auto path = on_mesh_ ? on_mesh_->plan(query, context) : in_corridor_->plan(query, context);
    // The host adds up the counts of a drive's queries, which are those with a horizon.
    const auto cells = static_cast<double>(on_mesh_ ? on_mesh_->field().mesh().leaf_count()
                                                    : in_corridor_->field().node_count());
    const double counted = std::exchange(cells_counted_, cells);
    context.count("cells", std::isfinite(query.horizon) ? cells - counted : cells);
    return path;
  }

 private:
  std::optional<FieldDStar<MeshField>> on_mesh_;
  std::optional<FieldDStar<CorridorField>> in_corridor_;
  double cells_counted_ = 0;
};

}  // namespace
}  // namespace vernier::field

VERNIER_PLUGIN(vernier::field::MultiresFieldDStarPlugin)
