#include "picture/viewer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "text/assets.hpp"
#include "text/escape.hpp"

namespace vernier::host {

std::string json_list(const std::vector<std::string>& items) {
  return fmt::format("[{}]", fmt::join(items, ","));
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
      text::xml_text(subject.title()), text::xml_text(subject.subtitle()), stage, controls, data);
  for (const std::string& script : scripts)
    body += "\n<script>\n" + text::asset(script) + "</script>";
  return text::html_page(subject.title(), text::asset("page.css"), body);
}

}  // namespace vernier::host
