// The headers that most of the project's own files use. Precompiled.cmake compiles them once.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <deque>
#include <filesystem>
#include <functional>
#include <map>
#include <numbers>
#include <numeric>
#include <random>
#include <set>
#include <unordered_map>
#include <variant>
