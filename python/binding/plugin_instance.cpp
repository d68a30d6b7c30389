#include "plugin_instance.hpp"

#include <vernier/planner.hpp>
#include <vernier/searcher.hpp>

#include "errors.hpp"
#include "exit_guard.hpp"
#include "plugin_host.hpp"

namespace vernier::python {
namespace {

py::object value_of(const Value& value) {
  switch (value.raw()->type) {
    case VERNIER_TYPE_BOOLEAN:
      return py::bool_(value.boolean());
    case VERNIER_TYPE_INTEGER:
      return py::int_(value.integer());
    case VERNIER_TYPE_REAL:
      return py::float_(value.real());
    case VERNIER_TYPE_LIST: {
      py::list items;
      for (const Value& item : value.items()) items.append(value_of(item));
      return items;
    }
    default:
      return to_text(value.text());
  }
}

/// The host uses only the interface of the class's kind.
class PythonInstance final : public Planner, public Stage, public GridSearcher {
 public:
  PythonInstance(py::handle plugin_class, std::string_view kind, const Setup& setup)
      : interface_(interface_of(kind)), host_(std::make_shared<PluginHost>(setup)) {
    call(setup.context(), [&](const auto& /*call*/) {
      py::dict parameters;
      for (const Value& value : setup.parameters().items())
        parameters[to_text(value.key())] = value_of(value);
      instance_ = plugin_class.attr("_create")(host_, parameters);
      // A searcher's __init__ waits for its grid.
      if (kind != "searcher") initialise();
    });
  }

  std::optional<Path> plan(const Query& query, Context context) override {
    return call(context, [&](const auto& during) -> std::optional<Path> {
      const py::object path =
          instance_.attr("plan")(to_array(query.start), to_array(query.goal), during);
      if (path.is_none()) return std::nullopt;
      return to_states(path, query.start.size(), "what plan returns");
    });
  }

  Path improve(const Path& path, Context context) override {
    return call(context, [&](const auto& during) {
      return to_states(instance_.attr("improve")(to_rows(path.values, path.dimension), during),
                       path.dimension, "what improve returns");
    });
  }

  void attach(std::shared_ptr<const Grid> grid, Context context) override {
    call(context, [&](const auto& /*call*/) {
      host_->use_grid(std::move(grid));
      initialise();
    });
  }

  std::optional<std::vector<Cell>> search(Cell start, Cell goal, Context context) override {
    return call(context, [&](const auto& during) -> std::optional<std::vector<Cell>> {
      const py::object found = instance_.attr("search")(py::make_tuple(start.x, start.y),
                                                        py::make_tuple(goal.x, goal.y), during);
      if (found.is_none()) return std::nullopt;
      const Path rows = to_states(found, 2, "what search returns");
      if (!std::ranges::all_of(rows.values,
                               [](double n) { return n == std::floor(n) && n >= 0 && n < 2e9; }))
        throw InputError("what search returns must be cells: whole numbers, and not negative");
      std::vector<Cell> cells;
      cells.reserve(rows.size());
      for (std::size_t i = 0; i < rows.size(); ++i)
        cells.push_back({static_cast<int>(rows[i][0]), static_cast<int>(rows[i][1])});
      return cells;
    });
  }

  vernier_interface find(std::string_view id) const {
    if (id != interface_) return {};
    if (id == VERNIER_PLANNER_ID) return detail::lend<Planner>(*this);
    return id == VERNIER_STAGE_ID ? detail::lend<Stage>(*this) : detail::lend<GridSearcher>(*this);
  }

 private:
  void initialise() {
    instance_.attr("__init__")();
    is_ready_ = true;
  }

  template <class Body>
  auto call(Context context, Body body) -> decltype(body(std::shared_ptr<PluginCall>())) {
    const py::gil_scoped_acquire gil;
    struct Ending {
      std::shared_ptr<PluginCall> call;
      ~Ending() { call->end(); }
    };
    const Ending during{host_->begin_call(context)};
    try {
      return body(during.call);
    } catch (const py::error_already_set& raised) {
      throw error_of_plugin(raised, /*may_refuse=*/!is_ready_);
    } catch (const InputError& error) {
      // What the plugin returned is at fault.
      throw Error(Status::plugin_error, error.what());
    }
  }

  const char* interface_;
  std::shared_ptr<PluginHost> host_;
  py::object instance_;
  bool is_ready_ = false;
};

}  // namespace

const char* interface_of(std::string_view kind) {
  return kind == "planner" ? VERNIER_PLANNER_ID
         : kind == "stage" ? VERNIER_STAGE_ID
                           : VERNIER_GRID_SEARCHER_ID;
}

vernier_object create_instance(py::handle plugin_class, std::string_view kind, const Setup& setup) {
  const py::gil_scoped_acquire gil;
  return {new PythonInstance(plugin_class, kind, setup), [](void* self, const char* id) noexcept {
            return detail::as<PythonInstance>(self).find(id);
          }};
}

void destroy_instance(void* self) noexcept {
  // A program's static pipeline may outlive the interpreter. While that is still shutting down, the
  // thread that does so holds the GIL.
  if (Py_IsInitialized() == 0 && PyGILState_GetThisThreadState() == nullptr) return;
  const PyGILState_STATE gil = PyGILState_Ensure();
  if (ExitGuard::may_enter()) {
    const ExitGuard guard;
    delete static_cast<PythonInstance*>(self);
  }
  PyGILState_Release(gil);
}

}  // namespace vernier::python
