#include "picture/viewer.hpp"

#include <fmt/format.h>

#include "io/assets.hpp"
#include "io/escape.hpp"
#include "io/words.hpp"

namespace vernier::host {

std::string html_page(const std::string& title, const std::string& body) {
  return R"(<!doctype html><html lang="en"><head><meta charset="utf-8">)"
         R"(<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">)"
         "<title>" +
         xml_text(title) + "</title>\n<style>\n" + asset(page_assets(), "page.css") +
         "</style></head>\n<body>" + body + "</body></html>\n";
}

std::string json_list(const std::vector<std::string>& items) {
  return "[" + join(items, ",") + "]";
}

std::string viewer_page(const Subject& subject, const std::string& stage,
                        const std::string& controls, const std::string& data,
                        const std::vector<std::string>& scripts) {
  std::string body = fmt::format(
      R"(<main class="viewer"><header><h1>{}</h1><p>{}</p></header><div id="stage">{}</div>)"
      R"(<div id="plots" hidden></div>)"
      R"(<div id="player" hidden><select id="query" aria-label="query" hidden></select><button id="play">Play</button>)"
      R"(<input id="time" type="range" min="0" max="1" step="any" value="1" aria-label="time"><span id="clock"></span></div>)"
      R"(<p class="legend">{}</p></main><script id="data" type="application/json">{}</script>)",
      xml_text(subject.title()), xml_text(subject.subtitle()), stage, controls, data);
  for (const std::string& script : scripts)
    body += "\n<script>\n" + asset(page_assets(), script) + "</script>";
  return html_page(subject.title(), body);
}

}  // namespace vernier::host
