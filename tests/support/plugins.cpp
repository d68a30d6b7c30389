// The parts of the test support that reach into the host.
#include <list>
#include <vernier/plugin.hpp>

#include "queries/source.hpp"
#include "run/world.hpp"
#include "support/support.hpp"

namespace vernier::test {

host::Query read_query(const std::string& path) {
  return host::open_queries(path, {})->next()->query;
}

struct Probe::Parts {
  explicit Parts(std::uint64_t seed) : call(hooks, seed) {}

  host::Hooks hooks{[](const std::string&) {}};
  host::Call call;
  std::string message;
};

Probe::Probe(double time_limit, std::uint64_t seed) : parts_(std::make_unique<Parts>(seed)) {
  parts_->call.set_time_limit(time_limit);
}
Probe::~Probe() = default;

Context Probe::context() const { return parts_->call.context(); }
double Probe::stat(const std::string& name) const { return parts_->call.stats()[name]; }

std::string Probe::message() const {
  if (std::string latest = parts_->call.take_message(); !latest.empty()) parts_->message = latest;
  return parts_->message;
}

struct Plugins::Parts {
  Parts(const host::Config& config, std::shared_ptr<CostGrid> own_map)
      : grid(std::move(own_map)),
        settings(config),
        registry(settings.plugin_path(), hooks.log),
        world(settings, registry,
              grid ? std::optional(Object(detail::lend_object(*grid))) : std::nullopt) {
    world.load(call);
  }

  std::shared_ptr<CostGrid> grid;
  host::Hooks hooks{[](const std::string&) {}};
  host::Call call{hooks};
  host::Settings settings;
  host::Registry registry;
  host::World world;
  std::list<host::Instance> made;
};

Plugins::Plugins(const host::Config& config) : parts_(std::make_unique<Parts>(config, nullptr)) {}
Plugins::Plugins(std::shared_ptr<CostGrid> map, const std::string& toml)
    : parts_(std::make_unique<Parts>(host::Config::parse(toml), std::move(map))) {}
Plugins::~Plugins() = default;

Object Plugins::map() const { return parts_->world.environment().surroundings.map; }
Object Plugins::robot() const { return parts_->world.environment().surroundings.robot; }
Object Plugins::checker() const { return parts_->world.environment().surroundings.checker; }
Files Plugins::files() const { return Files(parts_->world.files().raw()); }
void Plugins::update() { parts_->world.environment().update(parts_->call); }

Object Plugins::create(const std::string& kind, const std::string& toml) {
  const auto choice =
      parts_->registry.choose(host::parse_toml(toml, kind, ".", host::Limits()), kind);
  return parts_->made.emplace_back(*choice, parts_->world.environment().surroundings, parts_->call)
      .object();
}

}  // namespace vernier::test
