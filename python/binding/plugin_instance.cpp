#include "plugin_instance.hpp"

#include <vernier/plugin.hpp>

#include "exit_guard.hpp"
#include "native_call.hpp"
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

/// Says what a plugin's exception means to the host. Running out of time keeps its status, and so
/// does vernier.InputError with `may_refuse`. KeyboardInterrupt and SystemExit cancel the query,
/// and go on to a Python program that asked for it. Any other exception is a `plugin_error`.
Error error_of_plugin(const py::error_already_set& raised, bool may_refuse) {
  if (!raised.matches(PyExc_Exception) && Caller::raise_later(raised))
    return {Status::cancelled, ""};
  const py::object describe = py::module_::import("vernier._errors").attr("describe_failure");
  const auto [status, message] =
      describe(raised.value(), raised.trace() ? raised.trace() : py::none(), may_refuse)
          .cast<std::pair<std::string, std::string>>();
  for (const Status kept : {Status::bad_input, Status::timeout, Status::cancelled}) {
    if (status == host::to_string(kept)) return {kept, message};
  }
  return {Status::plugin_error, message};
}

/// The SDK gives a constructor only its Setup, so this tells PythonInstance which class to make.
thread_local py::handle class_to_make;

/// The host uses only the interfaces that PluginLibrary lists for the class.
class PythonInstance final : public Planner,
                             public GoalSetPlanner,
                             public Stage,
                             public GridSearcher {
 public:
  static void describe(Description& /*about*/) {}
  explicit PythonInstance(const Setup& setup) : host_(std::make_shared<PluginHost>(setup)) {
    const py::handle plugin_class = class_to_make;
    call(setup.context(), [&](const auto& /*call*/) {
      py::dict parameters;
      for (const Value& value : setup.parameters().items())
        parameters[to_text(value.key())] = value_of(value);
      instance_ = plugin_class.attr("_create")(host_, parameters);
      // A searcher's __init__ waits for its grid.
      if (plugin_class.attr("_kind").cast<std::string>() != "searcher") initialise();
      takes_goal_sets_ = plugin_class.attr("_is_a")("GoalSetPlanner").cast<bool>();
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

  bool takes_goal_sets() const override { return takes_goal_sets_; }

  std::optional<Path> plan_to_any(StateView start, GoalSet& goals, Context context) override {
    return call(context, [&](const auto& during) -> std::optional<Path> {
      const py::object path = instance_.attr("plan_to_any")(
          to_array(start), CallGoals{during, &goals, start.size()}, during);
      if (path.is_none()) return std::nullopt;
      return to_states(path, start.size(), "what plan_to_any returns");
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

  std::shared_ptr<PluginHost> host_;
  py::object instance_;
  bool is_ready_ = false;
  bool takes_goal_sets_ = false;
};

const vernier_plugin& wrapper() {
  // This is a copy, since a program's static pipeline may outlive the SDK's statics.
  static const vernier_plugin plugin = *library_of<PythonInstance>().plugins[0];
  return plugin;
}

}  // namespace

vernier_status create_instance(py::handle plugin_class, const vernier_setup* setup,
                               vernier_object* instance) noexcept {
  const py::gil_scoped_acquire gil;
  class_to_make = plugin_class;
  return wrapper().create(setup, instance);
}

void destroy_instance(void* self) noexcept {
  // A program's static pipeline may outlive the interpreter. While that is still shutting down, the
  // thread that does so holds the GIL.
  if (Py_IsInitialized() == 0 && PyGILState_GetThisThreadState() == nullptr) return;
  const PyGILState_STATE gil = PyGILState_Ensure();
  if (ExitGuard::may_enter()) {
    const ExitGuard guard;
    wrapper().destroy(self);
  }
  PyGILState_Release(gil);
}

}  // namespace vernier::python
