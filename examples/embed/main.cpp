// Plans across the office, puts a crate on the path, and plans again.
//
//   embed configs/office.toml
#include <iostream>
#include <vernier/host/pipeline.hpp>

int main(int count, char** arguments) {
  using vernier::State;
  namespace host = vernier::host;
  if (count != 2) {
    std::cerr << "usage: embed OFFICE_CONFIG\n";
    return 2;
  }
  try {
    host::Pipeline pipeline(host::Config::load(arguments[1]).with("planner.time_limit=2"));
    const host::Query query{State{1.0, 2.0}, State{60.5, 18.0}};
    const host::Result before = pipeline.plan(query);
    std::cout << "before: " << host::to_string(before.status) << ", length " << before.length
              << '\n';
    if (!before.solved()) return 1;

    const vernier::Point at = vernier::to_point(before.path[before.path.size() / 2]);
    pipeline.change({{at.x - 0.1, at.y - 0.1}, {at.x + 0.1, at.y + 0.1}, vernier::blocked});
    const host::Result after = pipeline.plan(query);
    std::cout << "after: " << host::to_string(after.status) << ", length " << after.length << '\n';
    return after.solved() ? 0 : 1;
  } catch (const vernier::Error& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
