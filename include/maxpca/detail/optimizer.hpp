#pragma once

#include <exception>
#include <functional>
#include <new>
#include <stdexcept>
#include <utility>
#include <vector>

#include <nlopt.h>

#include <maxpca/detail/check.hpp>

namespace maxpca::detail {

/// One NLopt minimisation inside a box, through the C interface. It belongs to one thread.
class Optimizer {
 public:
  /// Returns the value at x, and fills the gradient unless that is null.
  using Objective = std::function<double(const double* x, double* gradient)>;

  Optimizer(nlopt_algorithm algorithm, const std::vector<double>& lower,
            const std::vector<double>& upper)
      : handle_(nlopt_create(algorithm, static_cast<unsigned>(lower.size()))) {
    if (handle_ == nullptr) throw std::bad_alloc();
    nlopt_set_lower_bounds(handle_, lower.data());
    nlopt_set_upper_bounds(handle_, upper.data());
    nlopt_set_min_objective(handle_, &Optimizer::evaluate, this);
  }

  Optimizer(const Optimizer&) = delete;
  Optimizer& operator=(const Optimizer&) = delete;
  ~Optimizer() { nlopt_destroy(handle_); }

  /// Moves x, which must lie in the box, to the best point seen. NLopt does not notice a NaN and
  /// reports a kink as a failure, so the best point is tracked here and those results are no error.
  double minimize(Objective objective, std::vector<double>& x, int evaluations, double tolerance) {
    objective_ = std::move(objective);
    best_ = x;
    nlopt_set_maxeval(handle_, evaluations);
    nlopt_set_xtol_abs1(handle_, tolerance);
    double value = 0;
    const nlopt_result result = nlopt_optimize(handle_, x.data(), &value);
    if (error_) std::rethrow_exception(error_);
    if (result == NLOPT_OUT_OF_MEMORY) throw std::bad_alloc();
    if (result == NLOPT_INVALID_ARGS) throw std::logic_error("NLopt refused its arguments");
    x = best_;
    return best_value_;
  }

  /// For the objective: ends the minimisation.
  void stop() { nlopt_force_stop(handle_); }

 private:
  static double evaluate(unsigned size, const double* x, double* gradient, void* data) {
    auto& self = *static_cast<Optimizer*>(data);
    try {
      const double value = self.objective_(x, gradient);
      if (value < self.best_value_) {
        self.best_value_ = value;
        self.best_.assign(x, x + size);
      }
      return value;
    } catch (...) {
      self.error_ = std::current_exception();  // It must not cross NLopt's C frames.
      self.stop();
      return HUGE_VAL;
    }
  }

  nlopt_opt handle_;
  Objective objective_;
  std::vector<double> best_;
  double best_value_ = HUGE_VAL;
  std::exception_ptr error_;
};

}  // namespace maxpca::detail
