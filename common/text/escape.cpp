#include "text/escape.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <cmath>

#include "text/encoding.hpp"
#include "text/text.hpp"

namespace vernier::text {

std::string xml_text(std::string_view text) {
  std::string result = to_utf8(text);
  std::ranges::replace_if(result, [](unsigned char c) { return c < ' '; }, ' ');
  for (const auto& [mark, entity] :
       {std::pair{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\"", "&quot;"}, {"'", "&#39;"}})
    result = replace_all(std::move(result), mark, entity);
  return result;
}

std::string csv_text(std::string_view text) {
  const bool is_formula = text.find_first_of("=+-@\t\r") == 0;
  std::string cell = fmt::format("{}{}", is_formula ? "'" : "", text);
  if (cell.find_first_of(",;\"\n\r") == std::string::npos) return cell;
  return '"' + replace_all(cell, "\"", "\"\"") + '"';
}

std::string base64(std::string_view bytes) {
  namespace iterators = boost::archive::iterators;
  using Digits = iterators::base64_from_binary<iterators::transform_width<const char*, 6, 8>>;
  std::string text{Digits(bytes.begin()), Digits(bytes.end())};
  return text.append((3 - bytes.size() % 3) % 3, '=');
}

std::string html_page(std::string_view title, std::string_view style, std::string_view body) {
  return fmt::format(
      R"(<!doctype html><html lang="en"><head><meta charset="utf-8">)"
      R"(<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">)"
      "<title>{}</title>\n<style>\n{}</style></head>\n<body>{}</body></html>\n",
      xml_text(title), style, body);
}

std::string spell_seconds(double seconds) {
  if (seconds < 0.0009995) return fmt::format("{:.3g} us", seconds * 1e6);
  if (seconds < 0.9995) return fmt::format("{:.3g} ms", seconds * 1e3);
  if (seconds < 100) return fmt::format("{:.3g} s", seconds);
  const long long whole = std::llround(seconds);
  if (whole < 3600) return fmt::format("{} min {} s", whole / 60, whole % 60);
  return fmt::format("{} h {} min", whole / 3600, whole % 3600 / 60);
}

std::string spell_number(double value) {
  return std::abs(value) >= 1000 ? fmt::format("{:.0f}", value) : fmt::format("{:.4g}", value);
}

}  // namespace vernier::text
