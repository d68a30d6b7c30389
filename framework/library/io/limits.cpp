#include "io/limits.hpp"

#include <fmt/format.h>

#include <limits>
#include <vernier/error.hpp>

namespace vernier::host {

Limits::Limits() {
  for (std::size_t i = 0; i < values_.size(); ++i) values_[i] = limit_table[i].standard;
}

Limits Limits::none() {
  Limits limits;
  limits.values_.fill(std::numeric_limits<double>::infinity());
  return limits;
}

double Limits::operator[](std::string_view name) const {
  for (std::size_t i = 0; i < values_.size(); ++i) {
    if (name == limit_table[i].name) return values_[i];
  }
  return std::numeric_limits<double>::infinity();
}

void Limits::set(std::string_view name, double value) {
  for (std::size_t i = 0; i < values_.size(); ++i) {
    if (name == limit_table[i].name) values_[i] = value;
  }
}

void Limits::check(std::string_view name, double amount, const std::string& where) const {
  if (amount <= (*this)[name]) return;
  throw InputError(fmt::format(
      "{0}: {1:.0f} is past the limit on {2}, which is {3:.0f}; raise limits.{2} if that is meant",
      where, amount, name, (*this)[name]));
}

}  // namespace vernier::host
