#include "searchers/jps/scan.hpp"

namespace vernier::jps {
namespace {

bool can_step(const BitGrid& bits, Cell from, int dx, int dy) {
  return bits.is_free({from.x + dx, from.y}) && bits.is_free({from.x, from.y + dy}) &&
         bits.is_free({from.x + dx, from.y + dy});
}

struct Scanner {
  template <int Dx, int Dy>
  void go_straight(Cell from) {
    const Jump jump = bits.jump<Dx, Dy>(from);
    const Cell end{from.x + Dx * jump.steps, from.y + Dy * jump.steps};
    if constexpr (Dx > 0) seen.x1 = std::max(seen.x1, end.x + 1);
    if constexpr (Dy > 0) seen.y1 = std::max(seen.y1, end.y + 1);
    if constexpr (Dx < 0) seen.x0 = std::min(seen.x0, end.x);
    if constexpr (Dy < 0) seen.y0 = std::min(seen.y0, end.y);
    constexpr auto arrival = static_cast<Arrival>(Dy == 0 ? 1 - Dx : 2 - Dy);
    if (jump.at_jump_point) found.push_back({end, arrival});
  }

  template <int Dx, int Dy>
  void go_diagonally(Cell from) {
    while (can_step(bits, from, Dx, Dy)) {
      from = {from.x + Dx, from.y + Dy};
      go_straight<Dx, 0>(from);
      go_straight<0, Dy>(from);
    }
  }

  /// Jumps straight on, and round each obstacle that was just passed (the forced neighbours).
  template <int Dx, int Dy>
  [[gnu::flatten]] void go_on(Cell from) {
    go_straight<Dx, Dy>(from);
    if (!bits.is_free({from.x - Dx + Dy, from.y - Dy + Dx})) {
      go_straight<Dy, Dx>(from);
      go_diagonally<Dx + Dy, Dy + Dx>(from);
    }
    if (!bits.is_free({from.x - Dx - Dy, from.y - Dy - Dx})) {
      go_straight<-Dy, -Dx>(from);
      go_diagonally<Dx - Dy, Dy - Dx>(from);
    }
  }

  void go_every_way(Cell from) {
    go_straight<1, 0>(from);
    go_straight<0, 1>(from);
    go_straight<-1, 0>(from);
    go_straight<0, -1>(from);
    go_diagonally<1, 1>(from);
    go_diagonally<-1, 1>(from);
    go_diagonally<-1, -1>(from);
    go_diagonally<1, -1>(from);
  }

  const BitGrid& bits;
  std::vector<Sighting>& found;
  Box seen;
};

}  // namespace

Box scan(const BitGrid& bits, Cell origin, Arrival arrival, std::vector<Sighting>& found) {
  found.clear();
  Scanner scanner{bits, found, {origin.x, origin.y, origin.x + 1, origin.y + 1}};
  switch (arrival) {
    case Arrival::east:
      scanner.go_on<1, 0>(origin);
      break;
    case Arrival::south:
      scanner.go_on<0, 1>(origin);
      break;
    case Arrival::west:
      scanner.go_on<-1, 0>(origin);
      break;
    case Arrival::north:
      scanner.go_on<0, -1>(origin);
      break;
    case Arrival::none:
      scanner.go_every_way(origin);
  }
  return scanner.seen;
}

Cell bend_between(Cell from, Cell to) {
  const int both = std::min(std::abs(to.x - from.x), std::abs(to.y - from.y));
  return {from.x + std::clamp(to.x - from.x, -both, both),
          from.y + std::clamp(to.y - from.y, -both, both)};
}

bool can_go_diagonal_first(const BitGrid& bits, Cell from, Cell to) {
  for (const Cell end : {bend_between(from, to), to}) {
    const int dx = std::clamp(end.x - from.x, -1, 1);
    const int dy = std::clamp(end.y - from.y, -1, 1);
    for (; from != end; from = {from.x + dx, from.y + dy}) {
      if (!can_step(bits, from, dx, dy)) return false;
    }
  }
  return true;
}

}  // namespace vernier::jps
