// The GIL is the lock that a thread must hold to touch Python objects. All code that gives it up,
// takes it, or runs Python code, which may do both, goes through this file.
//
// Before version 3.14, Python ends a daemon thread that asks for the GIL while the program exits.
// glibc does that by unwinding the thread's stack, which would abort the process at the first
// destructor on the way, or free Python objects without the lock. So the unwinding is stopped at
// once, and the thread sleeps until the process is gone, as it does in later versions of Python.

#pragma once

#include <nanobind/nanobind.h>

#include <chrono>
#include <thread>

#ifdef __GLIBCXX__
#include <cxxabi.h>
#endif

namespace allsat2 {

template <class Work>
decltype(auto) sleeping_if_ended(Work work) {
#ifdef __GLIBCXX__
    try {
        return work();
    } catch (const abi::__forced_unwind&) {
        while (true) std::this_thread::sleep_for(std::chrono::hours(1));
    }
#else
    return work();
#endif
}

// Holds the GIL while it lives, whether or not the thread had it.
class WithGil {
  public:
    WithGil() : state_(sleeping_if_ended(ensure)) {}
    WithGil(const WithGil&) = delete;
    ~WithGil() { PyGILState_Release(state_); }

  private:
    static PyGILState_STATE ensure() {
        // Once Python has been torn down, there is not even a lock to ask for.
        while (!PyGILState_GetThisThreadState()) std::this_thread::sleep_for(std::chrono::hours(1));
        return PyGILState_Ensure();
    }

    PyGILState_STATE state_;
};

template <class Work>
auto without_gil(Work work) {
    struct Released {
        PyThreadState* state = PyEval_SaveThread();
        ~Released() {
            sleeping_if_ended([&] { PyEval_RestoreThread(state); });
        }
    } released;
    return work();
}

// The thread must hold the GIL.
template <class... Arguments>
nanobind::object call_python(nanobind::handle function, const Arguments&... arguments) {
    return sleeping_if_ended([&] { return function(arguments...); });
}

// A Python function that the kernel was given.
class Callback : public nanobind::object {
  public:
    NB_OBJECT_DEFAULT(Callback, object, "collections.abc.Callable", PyCallable_Check)

    template <class... Arguments>
    object operator()(const Arguments&... arguments) const {
        return call_python(*this, arguments...);
    }
};

}  // namespace allsat2
