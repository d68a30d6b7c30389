// The parts of the test support that reach into the host.
#include <list>

#include "run/world_loader.hpp"
#include "support/support.hpp"

namespace vernier::test {

struct Probe::Parts {
  explicit Parts(std::uint64_t seed) : call(hooks, seed) {}

  host::Hooks hooks{[](const std::string&) {}};
  host::CallContext call;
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
  Parts(const host::Config& given, std::shared_ptr<CostGrid> own_map)
      : config(given),
        registry(config, hooks.log),
        loader(config, registry, std::move(own_map)),
        world(loader.load(call)) {}

  host::Hooks hooks{[](const std::string&) {}};
  host::CallContext call{hooks};
  host::CheckedConfig config;
  host::Registry registry;
  host::WorldLoader loader;
  host::World& world;
  std::list<host::Instance> made;
};

Plugins::Plugins(const host::Config& config) : parts_(std::make_unique<Parts>(config, nullptr)) {}
Plugins::Plugins(std::shared_ptr<CostGrid> map, const std::string& toml)
    : parts_(std::make_unique<Parts>(host::Config::parse(toml), std::move(map))) {}
Plugins::~Plugins() = default;

Object Plugins::map() const { return parts_->world.dependencies().map; }
Object Plugins::robot() const { return parts_->world.dependencies().robot; }
Object Plugins::checker() const { return parts_->world.dependencies().checker; }
Files Plugins::files() const { return Files(parts_->loader.files().raw()); }
void Plugins::update() { parts_->world.update_checker(parts_->call); }

void Plugins::change(const std::vector<host::SceneChange>& changes, const State& at) {
  parts_->world.change({.start = at, .scene_changes = changes}, parts_->call);
  update();
}

Object Plugins::create(const std::string& kind, const std::string& toml) {
  const auto choice =
      parts_->registry.choose(host::parse_toml(toml, kind, ".", host::Limits()), kind);
  return parts_->made.emplace_back(*choice, parts_->world.dependencies(), parts_->call).object();
}

}  // namespace vernier::test
