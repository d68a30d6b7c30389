// A wavefront planner: it floods the grid from the goal, then walks back from the start.
#include <queue>
#include <vernier/vernier.hpp>

class Wavefront : public vernier::Planner {
 public:
  static void describe(vernier::Description& about) {
    about.name = "@NAME@";
    about.summary = "Breadth-first search through the sides of cells";
    about.needs_grid = true;
    about.integer("max_cells", 100000000, "Give up after flooding this many cells").at_least(1);
  }

  explicit Wavefront(const vernier::Setup& setup)
      : grid_(setup.grid()), max_cells_(setup["max_cells"].integer()) {}

  std::optional<vernier::Path> plan(const vernier::Query& query,
                                    vernier::Context context) override {
    using vernier::Cell;
    const vernier::GridView grid = grid_->view();  // Already inflated by the robot's radius.
    const vernier::Frame& frame = grid.frame;
    const auto start = vernier::free_cell_at(grid, frame.to_grid(vernier::to_point(query.start)));
    const auto goal = vernier::free_cell_at(grid, frame.to_grid(vernier::to_point(query.goal)));
    if (!start || !goal) return std::nullopt;

    std::vector<std::optional<Cell>> towards_goal(frame.cell_count());
    towards_goal[frame.index(*goal)] = goal;
    std::queue<Cell> wave({*goal});
    std::int64_t flooded = 0;
    for (; !towards_goal[frame.index(*start)]; wave.pop()) {
      if (wave.empty() || ++flooded > max_cells_) return std::nullopt;
      if (flooded % 1024 == 0) context.throw_if_stopped();
      const auto [x, y] = wave.front();
      for (const Cell next : {Cell{x + 1, y}, Cell{x - 1, y}, Cell{x, y + 1}, Cell{x, y - 1}}) {
        if (!grid.is_free(next) || towards_goal[frame.index(next)]) continue;
        towards_goal[frame.index(next)] = wave.front();
        wave.push(next);
      }
    }
    context.count("expansions", flooded);

    vernier::Path path;
    path.add(query.start);
    for (Cell cell = *start; cell != *goal; cell = *towards_goal[frame.index(cell)]) {
      path.add(frame.to_world(cell));
    }
    path.add(frame.to_world(*goal));
    path.add(query.goal);
    return path;
  }

 private:
  std::shared_ptr<const vernier::Grid> grid_;
  std::int64_t max_cells_;
};

VERNIER_PLUGIN(Wavefront)
