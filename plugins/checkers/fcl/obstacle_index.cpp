#include "checkers/fcl/obstacle_index.hpp"

// Boost 1.74's own headers include one that it has deprecated.
#define BOOST_ALLOW_DEPRECATED_HEADERS
#include <boost/geometry/algorithms/covered_by.hpp>
#include <boost/geometry/algorithms/equals.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <boost/iterator/function_output_iterator.hpp>

namespace vernier::collision {
namespace {

namespace bg = boost::geometry;
using IndexPoint = bg::model::point<double, 3, bg::cs::cartesian>;
using IndexBox = bg::model::box<IndexPoint>;
using IndexEntry = std::pair<IndexBox, std::uint32_t>;

IndexBox to_index(const Box& box) {
  return {{box.low[0], box.low[1], box.low[2]}, {box.high[0], box.high[1], box.high[2]}};
}

}  // namespace

struct ObstacleIndex::Tree : bg::index::rtree<IndexEntry, bg::index::quadratic<16>> {};

ObstacleIndex::ObstacleIndex() : tree_(std::make_unique<Tree>()) {}
ObstacleIndex::~ObstacleIndex() = default;

std::size_t ObstacleIndex::size() const { return tree_->size(); }

void ObstacleIndex::insert(std::uint32_t part, const Box& box) {
  tree_->insert(IndexEntry{to_index(box), part});
}

void ObstacleIndex::erase(std::uint32_t part, const Box& box) {
  tree_->remove(IndexEntry{to_index(box), part});
}

void ObstacleIndex::find(const Box& box, std::vector<std::uint32_t>& parts) const {
  parts.clear();
  tree_->query(bg::index::intersects(to_index(box)),
               boost::make_function_output_iterator(
                   [&](const IndexEntry& entry) { parts.push_back(entry.second); }));
}

}  // namespace vernier::collision
