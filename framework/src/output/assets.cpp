#include "output/assets.hpp"

#include <stdexcept>

#include "output/escape.hpp"

namespace vernier::host {

std::string asset(std::string_view name) {
  for (const Asset& each : all_assets()) {
    if (each.name == name) return std::string(each.content);
  }
  throw std::logic_error("the program was built without " + std::string(name));
}

std::string html_page(const std::string& title, const std::string& body) {
  return R"(<!doctype html><html lang="en"><head><meta charset="utf-8">)"
         R"(<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">)"
         "<title>" +
         xml_text(title) + "</title>\n<style>\n" + asset("page.css") + "</style></head>\n<body>" +
         body + "</body></html>\n";
}

}  // namespace vernier::host
