// The objects of a 3-D scene as plugins are shown them: by name with a log of changes, or all at
// once.
#pragma once

#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <vernier/changing_scene.hpp>
#include <vernier/scene_editor.hpp>

namespace vernier::host {

/// Tells whether a checker that was made for one assembly serves for the other. Meshes are compared
/// by address.
bool is_same_assembly(const Assembly& one, const Assembly& other);

class ObjectLog final : public ChangingScene, public Geometry {
 public:
  /// `links` are the names of the robot's.
  ObjectLog(Assembly scene, std::set<std::string> links);

  std::uint64_t revision() const override { return revision_; }
  ChangedObjects changes(std::uint64_t since) const override;
  /// The assembly is valid until the next change.
  const Assembly& assembly() const override;

  void apply(const EditedObjects& edited);
  /// Logs only the objects that differ.
  void replace(Assembly scene);

  struct Entry {
    ObjectState state;
    /// Objects are listed in the order in which they came.
    std::uint64_t arrival = 0;
  };

  /// Saved copies share the entries, so an entry is copied before it is changed.
  using Entries = std::map<std::string, std::shared_ptr<Entry>>;

  struct Saved {
    Entries objects;
    std::vector<std::pair<std::string, double>> link_padding;
  };
  Saved save() const { return {objects_, link_padding_}; }
  /// Puts the objects back as they were, and logs those that differ.
  void restore(const Saved& saved);

 private:
  std::vector<const ObjectState*> in_order() const;
  /// An object with no body is removed.
  void put(ObjectState object);
  void set_allowed(const std::string& name, const std::string& other, bool is_allowed);
  std::vector<std::string> releasing_links(const ObjectState& before) const;
  void log(const std::string& name);

  std::set<std::string> links_;
  std::vector<std::pair<std::string, double>> link_padding_;
  Entries objects_;
  /// Numbers arrivals and versions of shapes.
  std::uint64_t serial_ = 0;
  std::uint64_t revision_ = 0;
  /// The latest changes, each with the revision that it led to. It is complete after
  /// `logged_since_`.
  std::deque<std::pair<std::uint64_t, std::string>> log_;
  std::uint64_t logged_since_ = 1;
  /// It is made when a plugin asks for it, so that a change costs nothing for the objects that
  /// stay.
  mutable std::optional<Assembly> assembly_;
  mutable std::mutex assembly_mutex_;
};

}  // namespace vernier::host
