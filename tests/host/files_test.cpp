#include <cstdlib>

#include "host/project.hpp"
#include "io/input.hpp"
#include "io/output_file.hpp"
#include "io/yaml.hpp"

namespace vernier::test {

TEST_CASE("text reads the same however it was saved") {
  using namespace std::string_literals;
  const std::string saved =
      GENERATE("caf\xc3\xa9\nb\n"s,
               "\xef\xbb\xbf"
               "caf\xc3\xa9\r\nb\r\n"s,
               "caf\xe9\rb\r"s, "caf\xe9\nb\n\x1a"s, utf16("caf\xe9\r\nb\r\n"),
               utf16("caf\xe9\nb\n", false), "\xfe\xff\0c\0a\0f\0\xe9\0\n\0b\0\n"s);
  const TempDir folder;
  const std::string path = folder.write("text", saved);
  CHECK(host::read_text(path, {}) == "caf\xc3\xa9\nb\n");
  host::LineReader lines(path, {});
  CHECK(lines.next().value_or("") == "caf\xc3\xa9");
  CHECK(lines.next().value_or("") == "b");
  CHECK(lines.next().value_or("").empty());
}

TEST_CASE("a character may be split between two reads of a wide file") {
  using namespace std::string_literals;
  // The face is two units of UTF-16, and the first read of 64 KiB ends between them.
  const std::string filler(32766, 'x');
  const TempDir folder;
  const std::string path = folder.write("text", utf16(filler) + "\x3d\xd8\0\xde"s);
  CHECK(host::read_text(path, {}) == filler + "\U0001f600");
  CHECK(host::LineReader(path, {}).next() == filler + "\U0001f600");
  CHECK(host::read_text(folder.write("text", "\xff\xfe\0\0\0\xf6\1\0"s), {}) == "\U0001f600");
}

TEST_CASE("a byte that is not UTF-8 changes no other line, and gets a warning") {
  const auto [name, content] = GENERATE(table<std::string, std::string>({
      {"q.csv", "id,sx,sy,gx,gy,note\nS\u00fcd,0,0,3,3,ok\ncaf\xe9,0,0,3,3,\xe9\n"},
      {"q.jsonl",
       "\n" + json_query(0, ", \"id\": \"S\u00fcd\"") + json_query(0, ", \"id\": \"caf\xe9\"")},
      {"q.json", "[\n" + json_query(0, ", \"id\": \"S\u00fcd\"") + "," +
                     json_query(0, ", \"id\": \"caf\xe9\"") + "]"},
  }));
  const Project project;
  project.write(name, content);
  const Outcome outcome = project.run("vernier plan plan.toml --json --queries " + name);
  const auto results = json_lines(outcome.out);
  CHECK(results.at(0).entry("id").text == "S\u00fcd");
  CHECK(results.at(1).entry("id").text == "caf\u00e9");
  CHECK_THAT(outcome.err, Mentions(name + ":3: ") && Mentions("Windows-1252"));
}

TEST_CASE("a file that is read whole gets one warning of its encoding, and UTF-8 gets none") {
  const TempDir folder;
  std::vector<std::string> warnings;
  const host::Log log = [&](const std::string& message) { warnings.push_back(message); };
  host::read_yaml(folder.write("f.yaml", "a: S\u00fcd\n"), {}, log);
  CHECK(warnings.empty());
  CHECK(host::read_yaml(folder.write("f.yaml", "a: S\u00fcd\r\n# \xa9\r\n# \x80"), {}, log) ==
        "a: S\u00fcd\n# \u00a9\n# \u20ac");
  REQUIRE(warnings.size() == 1);
  CHECK_THAT(warnings[0], Mentions("f.yaml:2: "));
}

TEST_CASE("what is not a text file is refused by name") {
  CHECK_THROWS_WITH(host::read_text("/dev/zero", {}),
                    Mentions("/dev/zero") && Mentions("not a text file"));
  CHECK_THROWS_WITH(host::read_text("/", {}), Mentions("directory"));
}

TEST_CASE("a line past the limit is refused and the next one is read") {
  const TempDir folder;
  host::Limits limits;
  limits.set("line_length", 100);
  const std::size_t length = GENERATE(101, 300000);
  host::LineReader lines(folder.write("text", "first\n" + std::string(length, 'x') + "\nthird"),
                         limits);
  CHECK(lines.next().value_or("") == "first");
  CHECK_THROWS_WITH(lines.next(), Mentions("text:2: ") && Mentions("limits.line_length"));
  CHECK(lines.next().value_or("") == "third");
  CHECK_THAT(lines.where(), Mentions("text:3"));
  CHECK_THROWS_WITH(host::read_lines(folder.file("text"), limits), Mentions("text:2: "));
}

TEST_CASE("paths may be written as on Windows or from home") {
  const TempDir folder;
  const std::string path = folder.write("my maps/t\xc3\xa9st.map", "");
  const std::string written = GENERATE(
      as<std::string>(), "my maps\\t\xc3\xa9st.map", "My Maps/t\xc3\xa9st.MAP",
      "my maps\t\xc3\xa9st.map", "~/my maps/t\xc3\xa9st.map", "$HOME/my maps/t\xc3\xa9st.map");
  folder.write("plan.toml", "");
  const std::string home = std::getenv("HOME") != nullptr ? std::getenv("HOME") : "/";
  setenv("HOME", folder.path().c_str(), 1);
  CHECK(host::resolve_path(written, folder.path()) == path);
  setenv("HOME", home.c_str(), 1);
}

TEST_CASE("YAML that would mislead or explode is refused with its line") {
  std::string bomb = "a0: &a0 [1, 1]\n";
  for (int i = 1; i < 40; ++i) bomb += fmt::format("a{0}: &a{0} [*a{1}, *a{1}]\n", i, i - 1);
  const auto [text, words] = GENERATE_COPY(table<std::string, std::string>({
      {"a: 1\nb: 2\na: 3\n", ":3: the key 'a' is given twice"},
      {"a: 1\n---\na: 2\n", ":3: a second YAML document"},
      {"a: [1, 2\n", "not valid YAML"},
      {"a: &a [*a]\n", "inside its own anchor"},
      {bomb, "limits.yaml_aliases"},
      {std::string(100000, '['), "limits.nesting"},
  }));
  const TempDir folder;
  CHECK_THROWS_WITH(host::read_yaml(folder.write("f.yaml", text), {}), Mentions(words));
}

TEST_CASE("YAML may be indented with tabs and end as a ROS echo does") {
  const TempDir folder;
  CHECK(host::read_yaml(folder.write("f.yaml", "a:\n\tb: 1\n---\n"), {}) ==
        "a:\n        b: 1\n---\n");
  CHECK(host::read_yaml(folder.write("f.yaml", "a:\n\t- b: 1\n\t\tc: 2\n"), {}) ==
        "a:\n  - b: 1\n    c: 2\n");
}

TEST_CASE("YAML whose nesting depends on the width of a tab gets a warning") {
  const TempDir folder;
  std::vector<std::string> warnings;
  const host::Log log = [&](const std::string& message) { warnings.push_back(message); };
  host::read_yaml(folder.write("f.yaml", "a:\n\t- b: 1\n  # note\n\n\t  c: 2\n"), {}, log);
  CHECK(warnings.empty());
  CHECK(host::read_yaml(folder.write("f.yaml", "a:\n    b: 1\n\tc: 2"), {}, log) ==
        "a:\n    b: 1\n    c: 2");
  REQUIRE(warnings.size() == 1);
  CHECK_THAT(warnings[0], Mentions("f.yaml:3: ") && Mentions("4 columns"));
}

TEST_CASE("a file that is not committed leaves the old one and nothing else") {
  const Project project;
  const std::string path = project.write("out.txt", "old");
  host::OutputFile(path).write(std::string(200000, 'x'));
  CHECK(project.read("out.txt") == "old");
  host::write_file(path, "new");
  CHECK(project.read("out.txt") == "new");
  CHECK(project.file_count() == 3);
}

}  // namespace vernier::test
