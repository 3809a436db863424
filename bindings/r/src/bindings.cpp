// The calls that the R code makes. Rcpp turns a C++ exception into an R error.

#include <cstdint>
#include <string>
#include <vector>

#include <RcppEigen.h>

#include <maxpca/fit/data_model.hpp>
#include <maxpca/select/rank.hpp>

namespace {

using Data = Eigen::Map<Eigen::MatrixXd>;
using maxpca::Missing;
using Rcpp::as;
using Rcpp::Named;

maxpca::Scale scale_of(SEXP name) {
  return as<std::string>(name) == "frechet" ? maxpca::Scale::frechet : maxpca::Scale::pareto;
}

maxpca::EstimateOptions estimate_options(const Rcpp::List& given) {
  maxpca::EstimateOptions options;
  if (!Rf_isNull(given["threshold"])) {
    options.threshold = maxpca::Threshold::level(as<double>(given["threshold"]));
  } else if (!Rf_isNull(given["exceedances"])) {
    options.threshold = maxpca::Threshold::exceedances(as<int>(given["exceedances"]));
  }
  for (const maxpca::Norm norm : {maxpca::Norm::sum, maxpca::Norm::euclidean}) {
    if (as<std::string>(given["norm"]) == name_of(norm)) options.norm = norm;
  }
  options.missing = Missing::mask;
  options.threads = as<int>(given["threads"]);
  return options;
}

maxpca::FitOptions fit_options(const Rcpp::List& given) {
  maxpca::FitOptions options;
  if (as<std::string>(given["solver"]) == "slsqp") options.solver = maxpca::Solver::slsqp;
  if (!Rf_isNull(given["starts"])) options.starts = as<int>(given["starts"]);
  options.seed = static_cast<std::uint64_t>(as<int>(given["seed"]));
  options.threads = as<int>(given["threads"]);
  // The callback runs on R's own thread. An interrupt is an exception, which ends the fit.
  options.progress = [](const maxpca::Progress& /*progress*/) {
    Rcpp::checkUserInterrupt();
    return true;
  };
  return options;
}

SEXP fit_ranks(SEXP data, SEXP first, SEXP last, SEXP options) {
  BEGIN_RCPP
  const auto measure = maxpca::estimate_spectral_measure(as<Data>(data), estimate_options(options));
  const auto path = maxpca::fit_path(measure, as<int>(first), as<int>(last), fit_options(options));
  Rcpp::List fits;
  for (const maxpca::FitResult<double>& fit : path) {
    fits.push_back(Rcpp::List::create(
        Named("loss") = fit.loss, Named("explained") = fit.explained,
        Named("encoder") = fit.model.encoder(), Named("decoder") = fit.model.decoder(),
        Named("error_by_variable") = reconstruction_error_by_variable(measure, fit.model),
        Named("scales") = measure.scales(), Named("threshold") = measure.level,
        Named("exceedances") = static_cast<int>(measure.size()),
        Named("status") = name_of(fit.status)));
  }
  const maxpca::RankSuggestion suggestion = maxpca::suggest_rank(measure, path);
  return Rcpp::List::create(
      Named("fits") = fits, Named("reason") = suggestion.reason,
      Named("suggested_rank") = static_cast<int>(suggestion.rank.value_or(NA_INTEGER)));
  END_RCPP
}

/// A fit is a plain R list, so that saveRDS keeps it. This makes the library's model of it again.
maxpca::DataModel data_model(const Rcpp::List& fit) {
  const auto data = as<Data>(fit["data"]);
  const maxpca::Threshold level = maxpca::Threshold::level(as<double>(fit["threshold"]));
  maxpca::EstimateOptions options = estimate_options(fit["options"]);
  options.threshold = level;
  return {as<std::vector<std::string>>(fit["variables"]),
          {as<Data>(fit["decoder"]), as<Data>(fit["encoder"])},
          maxpca::Margins(data, {maxpca::Side::upper, Missing::mask, {}}),
          maxpca::estimate_spectral_measure(data, options),
          fit_options(fit["options"]).seed,
          as<double>(fit["loss"])};
}

SEXP encode_rows(SEXP fit, SEXP data, SEXP scale) {
  BEGIN_RCPP
  return Rcpp::wrap(maxpca::encode(data_model(fit), as<Data>(data), scale_of(scale)));
  END_RCPP
}

SEXP reconstruct_rows(SEXP fit, SEXP data, SEXP scale) {
  BEGIN_RCPP
  const maxpca::DataModel fitted = data_model(fit);
  if (as<std::string>(scale) == "data")
    return Rcpp::wrap(maxpca::reconstruct(fitted, as<Data>(data)));
  return Rcpp::wrap(maxpca::reconstruct(fitted, as<Data>(data), scale_of(scale)));
  END_RCPP
}

SEXP multiply(SEXP left, SEXP right) {
  BEGIN_RCPP
  return Rcpp::wrap(maxpca::max_product(as<Data>(left), as<Data>(right)));
  END_RCPP
}

SEXP standardize(SEXP data, SEXP scale) {
  BEGIN_RCPP
  return Rcpp::wrap(scale_of(scale) == maxpca::Scale::pareto
                        ? maxpca::to_pareto(as<Data>(data), Missing::mask)
                        : maxpca::to_frechet(as<Data>(data), Missing::mask));
  END_RCPP
}

SEXP unstandardize(SEXP standard, SEXP data, SEXP scale) {
  BEGIN_RCPP
  const maxpca::Margins margins(as<Data>(data), {maxpca::Side::upper, Missing::mask, {}});
  return Rcpp::wrap(margins.to_data(as<Data>(standard), scale_of(scale)));
  END_RCPP
}

template <typename... Arguments>
R_CallMethodDef entry(const char* name, SEXP (*function)(Arguments...)) {
  return {name, reinterpret_cast<DL_FUNC>(function), sizeof...(Arguments)};
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): R fixes the name.
extern "C" void R_init_maxpca(DllInfo* library) {
  static const R_CallMethodDef calls[] = {entry("C_fit", fit_ranks),
                                          entry("C_encode", encode_rows),
                                          entry("C_reconstruct", reconstruct_rows),
                                          entry("C_multiply", multiply),
                                          entry("C_standardize", standardize),
                                          entry("C_unstandardize", unstandardize),
                                          {nullptr, nullptr, 0}};
  R_registerRoutines(library, nullptr, calls, nullptr, nullptr);
  R_useDynamicSymbols(library, FALSE);
}
