#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <cstdint>
#include <functional>
#include <optional>

#include <maxpca/fit/model.hpp>

namespace maxpca {

/// The method that minimises the loss.
enum class Solver {
  automatic,  ///< The library's own solver, which scales to many variables.
  slsqp,      ///< The paper's: NLopt's SLSQP inside the paper's box. For small problems only.
};

/// How far a long computation has come.
struct Progress {
  double fraction;   ///< The share of the planned work that is done, from 0 to 1.
  double best_loss;  ///< The least loss of the fit under way; infinite until its first start ends.
};

/// Called now and then, always on the thread that began the work. Returning false stops the work,
/// which keeps its best so far; an exception reaches the caller.
using ProgressCallback = std::function<bool(const Progress&)>;

/// How the search for the components runs. The defaults suit most data.
struct FitOptions {
  Solver solver = Solver::automatic;  ///< The method that minimises the loss.

  /// Independent random starts. The default depends on the solver and the problem's size.
  std::optional<Index> starts;

  /// Attempts to leave the best local minimum found. The default grows with `starts` and the rank.
  std::optional<Index> hops;

  /// With the data and the options it fixes the result, bit for bit, at any number of threads.
  std::uint64_t seed = 1;

  /// The threads of the search; 0 takes all that the hardware has.
  int threads = 0;

  /// A start of your own, of the rank to be fitted or a lower one. The result is never worse than
  /// it. With it, `starts` may be 0.
  std::optional<Model<double>> initial;

  ProgressCallback progress;  ///< If set, it is told how far the search has come, and can stop it.

  /// How a row gets its codes. With Codes::best, the decoder is fitted for least-error codes, and
  /// the resulting model uses them.
  Codes codes = Codes::encoder;

  /// Leaves out the long last descents and the polish. That saves most of a short search's time,
  /// and raises the loss by about half a percent. A search among very many variables keeps the
  /// descents.
  bool rough = false;
};

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
