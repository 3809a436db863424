// maxpca._core: Python's objects become the bridge's values, and back.

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <exception>
#include <functional>
#include <limits>
#include <memory>
#include <string>
#include <thread>
#include <utility>
#include <variant>

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>

#ifdef __linux__
#include <sys/mman.h>
#endif

#include "bridge.hpp"

namespace {

namespace py = pybind11;
using bridge::Value;

const bridge::Language python{{{"rank", "n_components"},
                               {"seed", "random_state"},
                               {"threads", "n_jobs"},
                               {"rows", "n_samples"},
                               {"from", "start"},
                               {"to", "end"}},
                              "=",
                              "True",
                              "False",
                              "maxpca.read or maxpca.prepare",
                              0};

struct HeldAnalysis {
  bridge::Handle handle;
};

/// The library's own storage, which Python fills piece by piece. So data of any type and layout is
/// copied once.
class Storage {
 public:
  Storage(Eigen::Index rows, Eigen::Index columns)
      : grid_(std::make_shared<Eigen::MatrixXd>(rows, columns)) {
#ifdef MADV_HUGEPAGE
    // As NumPy does for a large array. The first touch of ordinary pages takes longer than the
    // copy.
    constexpr std::size_t page = 1 << 21;
    void* first = grid_->data();
    std::size_t bytes = sizeof(double) * static_cast<std::size_t>(grid_->size());
    if (bytes >= 8 * page && std::align(page, page, first, bytes) != nullptr)
      madvise(first, bytes, MADV_HUGEPAGE);
#endif
  }

  void put(Eigen::Index row, Eigen::Index column, const py::array_t<double>& block) {
    const auto cells = block.unchecked<2>();
    const Eigen::Index rows = cells.shape(0);
    const Eigen::Index columns = cells.shape(1);
    if (row < 0 || column < 0 || row + rows > grid_->rows() || column + columns > grid_->cols()) {
      throw py::index_error("the block lies outside the matrix");
    }
    // Short runs of rows keep both sides in the cache, whichever way the block is laid out.
    constexpr Eigen::Index run = 64;
    for (Eigen::Index first = 0; first < rows; first += run) {
      for (Eigen::Index k = 0; k < columns; ++k) {
        double* target = &(*grid_)(row, column + k);
        for (Eigen::Index i = first; i < std::min(rows, first + run); ++i) target[i] = cells(i, k);
      }
    }
  }

  const bridge::Grid& grid() const { return grid_; }

 private:
  bridge::Grid grid_;
};

Value value_of(const py::handle& object);
bridge::Function function_of(const py::handle& callable);

bridge::Record record_of(const py::handle& mapping) {
  bridge::Record fields;
  for (const auto& [name, item] : mapping.cast<py::dict>()) {
    fields.push_back({py::str(name), value_of(item)});
  }
  return fields;
}

Value whole_of(const py::handle& object) {
  int overflow = 0;
  const std::int64_t whole = PyLong_AsLongLongAndOverflow(object.ptr(), &overflow);
  return overflow == 0 ? Value(whole) : Value(overflow * std::numeric_limits<double>::max());
}

Value value_of(const py::handle& object) {
  if (object.is_none()) return {};
  if (py::isinstance<py::bool_>(object)) return object.cast<bool>();
  if (py::isinstance<py::int_>(object)) return whole_of(object);
  if (py::isinstance<py::float_>(object)) return object.cast<double>();
  if (py::isinstance<py::bytes>(object)) return bridge::Bytes{object.cast<std::string>()};
  if (py::isinstance<py::str>(object)) return std::string(py::str(object));
  if (py::isinstance<py::dict>(object)) return record_of(object);
  if (py::isinstance<Storage>(object)) return object.cast<const Storage&>().grid();
  if (py::isinstance<HeldAnalysis>(object)) return object.cast<const HeldAnalysis&>().handle;
  if (py::array_t<std::int64_t, py::array::c_style>::check_(object)) {
    const auto array = object.cast<py::array_t<std::int64_t>>();
    return bridge::Wholes(array.data(), array.data() + array.size());
  }
  if (PyCallable_Check(object.ptr()) != 0) return function_of(object);
  bridge::List items;
  for (const py::handle item : object.cast<py::list>()) items.push_back(value_of(item));
  return items;
}

struct ToPython {
  py::object operator()(std::monostate /*nothing*/) const { return py::none(); }
  py::object operator()(bool truth) const { return py::bool_(truth); }
  py::object operator()(std::int64_t whole) const { return py::int_(whole); }
  py::object operator()(double number) const { return py::float_(number); }
  py::object operator()(const bridge::Bytes& bytes) const { return py::bytes(bytes.bytes); }
  py::object operator()(const bridge::Handle& handle) const {
    return py::cast(HeldAnalysis{handle});
  }
  py::object operator()(const bridge::Function& /*function*/) const { return py::none(); }
  py::object operator()(const Value& value) const { return std::visit(*this, value.content()); }

  /// A file's name need not be UTF-8.
  py::object operator()(const std::string& text) const {
    return py::bytes(text).attr("decode")("utf-8", "replace");
  }

  template <typename Item>
  py::object operator()(const std::vector<Item>& items) const {
    if constexpr (std::is_arithmetic_v<Item>) {
      return py::array_t<Item>(static_cast<py::ssize_t>(items.size()), items.data());
    } else {
      py::list list;
      for (const Item& item : items) list.append((*this)(item));
      return std::move(list);
    }
  }

  py::object operator()(const bridge::Record& fields) const {
    py::dict dictionary;
    for (const auto& [name, value] : fields) dictionary[py::str(name)] = (*this)(value);
    return std::move(dictionary);
  }

  /// The array takes the matrix over.
  py::object operator()(const bridge::Grid& grid) const {
    const py::capsule owner(new bridge::Grid(grid),
                            [](void* held) { delete static_cast<bridge::Grid*>(held); });
    return py::array_t<double, py::array::f_style>({grid->rows(), grid->cols()}, grid->data(),
                                                   owner);
  }
};

/// The library calls it and lets go of it without the GIL, so it takes that for both.
bridge::Function function_of(const py::handle& callable) {
  const std::shared_ptr<PyObject> held(callable.inc_ref().ptr(), [](PyObject* object) {
    const py::gil_scoped_acquire gil;
    Py_DECREF(object);
  });
  return std::make_shared<std::function<Value(const Value&)>>([held](const Value& argument) {
    const py::gil_scoped_acquire gil;
    return value_of(py::handle(held.get())(ToPython()(argument)));
  });
}

/// With an errno, Python picks the kind of OSError, such as FileNotFoundError.
[[noreturn]] void raise_failure(const bridge::Failure& failure) {
  if (failure.system_error() == 0) throw py::value_error(failure.what());
  PyErr_SetObject(PyExc_OSError, py::make_tuple(failure.system_error(), failure.what()).ptr());
  throw py::error_already_set();
}

/// Python ends a thread that wants the GIL while it shuts down, by unwinding its stack, which C++
/// does not survive. Such a thread sleeps until the process ends.
template <typename Call>
auto or_sleep(Call call) {
  try {
    return call();
  } catch (...) {
    while (true) std::this_thread::sleep_for(std::chrono::hours(1));
  }
}

/// Lets go of the GIL while it lives.
class ReleasedGil {
 public:
  ReleasedGil() = default;
  ReleasedGil(const ReleasedGil&) = delete;
  ReleasedGil& operator=(const ReleasedGil&) = delete;
  ~ReleasedGil() { retake(); }

  /// Runs calls of Python's C interface, which return whether they went well.
  template <typename Calls>
  void retake_for(Calls calls) {
    retake();
    const std::exception_ptr error =
        or_sleep(calls) ? nullptr : std::make_exception_ptr(py::error_already_set());
    state_ = PyEval_SaveThread();
    if (error) std::rethrow_exception(error);
  }

 private:
  void retake() {
    or_sleep([this] { PyEval_RestoreThread(state_); });
  }

  PyThreadState* state_ = PyEval_SaveThread();
};

bridge::Reply call_without_gil(const std::string& name, bridge::Record arguments,
                               const py::object& progress) {
  ReleasedGil gil;
  bridge::Caller caller{python, [&] { gil.retake_for([] { return PyErr_CheckSignals() == 0; }); }};
  if (!progress.is_none()) {
    caller.progress = [&](const char* task, double fraction) {
      gil.retake_for([&] {
        PyObject* result = PyObject_CallFunction(progress.ptr(), "sd", task, fraction);
        Py_XDECREF(result);
        return result != nullptr;
      });
    };
  }
  return bridge::call(name, std::move(arguments), caller);
}

py::tuple call_library(const std::string& name, const py::dict& arguments,
                       const py::object& progress) {
  try {
    const bridge::Reply reply = call_without_gil(name, record_of(arguments), progress);
    return py::make_tuple(ToPython()(reply.result), ToPython()(reply.notes));
  } catch (const bridge::Failure& failure) {
    raise_failure(failure);
  }
}

}  // namespace

// NOLINTNEXTLINE: the names in this macro are pybind11's.
PYBIND11_MODULE(_core, module) {
  const py::class_<HeldAnalysis> handle(module, "Handle");
  py::class_<Storage>(module, "Storage")
      .def(py::init<Eigen::Index, Eigen::Index>(), py::arg("rows"), py::arg("columns"))
      .def("put", &Storage::put, py::arg("row"), py::arg("column"), py::arg("block"));
  module.def("call", call_library, py::arg("name"), py::arg("arguments"), py::arg("progress"));
}
