// Theta* (Nash, Daniel, Koenig and Felner, 2007): A* in which a cell may take its parent's parent,
// so that paths run at any angle. Costs are exact integrals, so it also works on weighted maps.
#include <limits>
#include <queue>
#include <vernier/vernier.hpp>

namespace {

using vernier::Cell;

class Search {
 public:
  Search(const vernier::Grid& grid, Cell goal, double weight)
      : grid_(grid.view()),
        goal_(goal),
        estimate_per_length_(weight * grid.state().min_cost),
        records_(grid_.frame.cell_count()) {}

  /// The corners of the path, from the goal back to the start; empty when there is none.
  std::vector<Cell> run(Cell start, vernier::Context context) {
    offer(start, start, 0);
    std::size_t expansions = 0;
    while (!open_.empty() && open_.top().cell != goal_) {
      const Cell cell = open_.top().cell;
      open_.pop();
      if (std::exchange(record(cell).closed, true)) continue;
      if (++expansions % 64 == 0) context.throw_if_stopped();
      if (context.tracing()) draw(cell, context);
      expand(cell);
    }
    context.count("expansions", expansions);
    if (open_.empty()) return {};
    std::vector<Cell> corners{goal_};
    while (corners.back() != start) corners.push_back(record(corners.back()).parent);
    return corners;
  }

 private:
  struct Record {
    double cost = std::numeric_limits<double>::infinity();
    Cell parent{};
    bool closed = false;
  };
  struct Entry {
    double priority;
    Cell cell;
    bool operator<(const Entry& other) const { return priority > other.priority; }
  };

  Record& record(Cell cell) { return records_[grid_.frame.index(cell)]; }

  void expand(Cell cell) {
    for (int dy = -1; dy <= 1; ++dy) {
      for (int dx = -1; dx <= 1; ++dx) {
        const Cell next{cell.x + dx, cell.y + dy};
        if (!grid_.is_free(next) || record(next).closed) continue;
        // The first of the two is what makes it Theta*. A blocked line costs infinity.
        for (const Cell parent : {record(cell).parent, cell}) {
          const auto line =
              vernier::segment_cost(grid_, vernier::centre(parent), vernier::centre(next));
          offer(next, parent, record(parent).cost + line.cost);
        }
      }
    }
  }

  void offer(Cell cell, Cell parent, double cost) {
    if (cost >= record(cell).cost) return;
    record(cell) = {cost, parent};
    const double remaining = grid_.frame.length(vernier::centre(cell), vernier::centre(goal_));
    open_.push({cost + estimate_per_length_ * remaining, cell});
  }

  static void draw(Cell cell, vernier::Context context) {
    const std::array<double, 4> box{cell.x + 0.0, cell.y + 0.0, cell.x + 1.0, cell.y + 1.0};
    context.trace("expanded", vernier::TraceShape::cells, box);
  }

  vernier::GridView grid_;
  Cell goal_;
  double estimate_per_length_;
  std::vector<Record> records_;
  std::priority_queue<Entry> open_;
};

class ThetaStar : public vernier::Planner {
 public:
  static void describe(vernier::Description& about) {
    about.name = "theta_star";
    about.summary = "Any-angle paths on a grid";
    about.needs_grid = true;
    about.real("weight", 1, "Above 1 is faster, and gives longer paths").at_least(1);
  }

  explicit ThetaStar(const vernier::Setup& setup)
      : grid_(setup.grid()), weight_(setup["weight"].real()) {}

  std::optional<vernier::Path> plan(const vernier::Query& query,
                                    vernier::Context context) override {
    const vernier::GridView grid = grid_->view();
    const auto start =
        vernier::free_cell_at(grid, grid.frame.to_grid(vernier::to_point(query.start)));
    const auto goal =
        vernier::free_cell_at(grid, grid.frame.to_grid(vernier::to_point(query.goal)));
    if (!start || !goal) return std::nullopt;
    const std::vector<Cell> corners = Search(*grid_, *goal, weight_).run(*start, context);
    if (corners.empty()) {
      context.explain("every cell that the start can reach was searched");
      return std::nullopt;
    }

    vernier::Path path;
    path.add(query.start);
    for (auto corner = corners.rbegin(); corner != corners.rend() && corners.size() > 1; ++corner) {
      path.add(grid.frame.to_world(*corner));
    }
    path.add(query.goal);
    return path;
  }

 private:
  std::shared_ptr<const vernier::Grid> grid_;
  double weight_;
};

}  // namespace

VERNIER_PLUGIN(ThetaStar)
