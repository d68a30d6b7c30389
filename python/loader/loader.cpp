// Gives the host the plugins of a .py file, and starts an interpreter if the process has none.
//
// It is not linked with libpython, since a Python program has its own copy of that code. Its calls
// are bound when they are first made, so it may use Python's functions but none of its variables.
#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <dlfcn.h>
#include <pthread.h>
#include <vernier/abi/plugin.h>

#include <cstdlib>
#include <filesystem>
#include <memory>
#include <mutex>
#include <stdexcept>
#include <string>

namespace {

struct Release {
  void operator()(PyObject* object) const { Py_DecRef(object); }
};
using Reference = std::unique_ptr<PyObject, Release>;

/// Takes a new reference, or throws the Python exception that stands in its place.
Reference checked(PyObject* object) {
  if (object != nullptr) return Reference(object);
  PyObject* type = nullptr;
  PyObject* value = nullptr;
  PyObject* traceback = nullptr;
  PyErr_Fetch(&type, &value, &traceback);
  const Reference owned[]{Reference(type), Reference(value), Reference(traceback)};
  const Reference text(PyObject_Str(value));
  const char* const message = text ? PyUnicode_AsUTF8(text.get()) : nullptr;
  PyErr_Clear();
  throw std::runtime_error(message != nullptr ? message : "Python failed");
}

class Gil {
 public:
  Gil() = default;
  Gil(const Gil&) = delete;
  Gil& operator=(const Gil&) = delete;
  ~Gil() { PyGILState_Release(state_); }

 private:
  PyGILState_STATE state_ = PyGILState_Ensure();
};

/// The folder that holds the package: that of an installation, or else of the build.
std::filesystem::path packages_folder() {
  Dl_info own{};
  dladdr(reinterpret_cast<void*>(&packages_folder), &own);
  const std::filesystem::path here = std::filesystem::canonical(own.dli_fname).parent_path();
  const bool is_installed = std::filesystem::exists(here / TO_PACKAGES / "vernier/layout.txt");
  return (here / (is_installed ? TO_PACKAGES : "../../python")).lexically_normal();
}

/// The host forks its workers, and Python must not be copied in the middle of its work. A thread
/// that holds the GIL is in os.fork, which sees to that itself.
void follow_forks() {
  thread_local std::unique_ptr<Gil> held;
  pthread_atfork(
      [] {
        if (PyGILState_Check() != 0) return;
        held = std::make_unique<Gil>();
        PyOS_BeforeFork();
      },
      [] {
        if (held) PyOS_AfterFork_Parent();
        held.reset();
      },
      [] {
        if (held) PyOS_AfterFork_Child();
        held.reset();
      });
}

/// It runs until the process ends. VERNIER_PYTHON names the program whose packages it has.
void start_interpreter() {
  if (dlsym(RTLD_DEFAULT, "Py_IsInitialized") == nullptr &&
      dlopen(PYTHON_LIBRARY, RTLD_NOW | RTLD_GLOBAL) == nullptr) {
    throw std::runtime_error(std::string("Python cannot be loaded: ") + dlerror());
  }
  if (Py_IsInitialized() != 0) return;

  const char* const chosen = std::getenv("VERNIER_PYTHON");
  if (chosen != nullptr && !std::filesystem::is_regular_file(chosen))
    throw std::runtime_error(
        std::string("VERNIER_PYTHON must be the path of a Python, and there is no file ") + chosen);
  PyPreConfig locale;
  PyPreConfig_InitPythonConfig(&locale);
  locale.configure_locale = 0;
  locale.utf8_mode = 1;
  Py_PreInitialize(&locale);
  PyConfig config;
  PyConfig_InitPythonConfig(&config);
  config.install_signal_handlers = 0;
  config.buffered_stdio = 0;
  config.configure_c_stdio = 0;
  // The module `site` that is frozen into Debian's library finds packages only in Debian's folders.
  // Another Python, such as conda's, must use its own.
  if (chosen != nullptr) config.use_frozen_modules = 0;
  PyConfig_SetBytesString(&config, &config.program_name,
                          chosen != nullptr ? chosen : PYTHON_PROGRAM);
  const PyStatus status = Py_InitializeFromConfig(&config);
  PyConfig_Clear(&config);
  if (PyStatus_Exception(status) != 0)
    throw std::runtime_error(std::string("Python cannot start: ") +
                             (status.err_msg != nullptr ? status.err_msg : ""));
  PyEval_SaveThread();
  follow_forks();
}

/// Imports the package that was built with this module, unless the program has one. Its folder
/// stays off sys.path, where its other packages would hide those of a virtual environment.
void import_package() {
  constexpr const char* code = R"(
import importlib.machinery, importlib.util, sys
if "vernier" not in sys.modules:
    spec = importlib.machinery.PathFinder.find_spec("vernier", [folder])
    if spec is None:
        raise ImportError(f"the package vernier is not in {folder}")
    package = sys.modules["vernier"] = importlib.util.module_from_spec(spec)
    try:
        spec.loader.exec_module(package)
    except BaseException:
        del sys.modules["vernier"]
        raise
)";
  const Gil gil;
  const Reference names = checked(
      Py_BuildValue("{sN}", "folder", PyUnicode_DecodeFSDefault(packages_folder().c_str())));
  checked(PyRun_String(code, Py_file_input, names.get(), names.get()));
}

}  // namespace

/// Returns null, and gives `fault` the cause, if the file has no plugins that can be used. The
/// library lasts until the process ends.
VERNIER_EXPORT const vernier_library* vernier_load_script(const char* file,
                                                          const vernier_text_sink* fault) {
  try {
    static std::mutex starting;
    {
      const std::scoped_lock lock(starting);
      start_interpreter();
      import_package();
    }
    const Gil gil;
    const Reference module = checked(PyImport_ImportModule("vernier._script"));
    const Reference address = checked(PyObject_CallMethod(module.get(), "load", "y", file));
    return static_cast<const vernier_library*>(PyLong_AsVoidPtr(address.get()));
  } catch (const std::exception& error) {
    const std::string_view cause = error.what();
    fault->put(fault->self, cause.data(), cause.size());
    return nullptr;
  }
}
