// The calls that the R code makes. Rcpp turns a C++ exception into an R error.

#include <cstdint>
#include <string>
#include <vector>

#include <RcppEigen.h>

#include <maxpca/analysis/analysis.hpp>
#include <maxpca/report/report.hpp>

namespace {

using Data = Eigen::Map<Eigen::MatrixXd>;
using maxpca::Missing;
using Rcpp::as;
using Rcpp::Named;

maxpca::Scale scale_of(SEXP name) {
  return as<std::string>(name) == "frechet" ? maxpca::Scale::frechet : maxpca::Scale::pareto;
}

/// As R writes an argument: `norm = "max"`.
std::string in_r(const maxpca::Mention& mention) {
  const std::string name = name_of(mention.option);
  return "`" + (mention.value.empty() ? name : name + " = \"" + mention.value + '"') + "`";
}

/// The R code turns each into a warning or a message, with its kind as a class.
Rcpp::List notes_of(const std::vector<maxpca::Note>& notes) {
  Rcpp::List list;
  for (const maxpca::Note& note : notes) {
    list.push_back(Rcpp::List::create(Named("kind") = name_of(note.kind),
                                      Named("text") = note.text(in_r),
                                      Named("is_warning") = note.is_warning()));
  }
  return list;
}

maxpca::AnalysisOptions options_of(const Rcpp::List& given) {
  maxpca::AnalysisOptions options;
  if (!Rf_isNull(given["threshold"])) {
    options.threshold = maxpca::Threshold::level(as<double>(given["threshold"]));
  } else if (!Rf_isNull(given["exceedances"])) {
    options.threshold = maxpca::Threshold::exceedances(as<int>(given["exceedances"]));
  }
  for (const maxpca::Norm norm : {maxpca::Norm::max, maxpca::Norm::sum, maxpca::Norm::euclidean}) {
    if (!Rf_isNull(given["norm"]) && as<std::string>(given["norm"]) == name_of(norm))
      options.norm = norm;
  }
  if (as<std::string>(given["solver"]) == "slsqp") options.solver = maxpca::Solver::slsqp;
  if (!Rf_isNull(given["starts"])) options.starts = as<int>(given["starts"]);
  options.seed = static_cast<std::uint64_t>(as<int>(given["seed"]));
  options.threads = as<int>(given["threads"]);
  // The callback runs on R's own thread. An interrupt is an exception, which ends the work.
  options.progress = [](maxpca::Task /*task*/, const maxpca::Progress& /*progress*/) {
    Rcpp::checkUserInterrupt();
  };
  return options;
}

/// `ranks` is a range such as 2:6, or NULL for the usual one.
maxpca::RankRange range_of(SEXP ranks) {
  if (Rf_isNull(ranks)) return {};
  const auto all = as<std::vector<int>>(ranks);
  return {all.front(), all.back()};
}

maxpca::Dataset dataset_of(SEXP data) {
  return maxpca::Dataset(as<Data>(data), as<std::vector<std::string>>(Rcpp::colnames(data)));
}

SEXP fit_ranks(SEXP data, SEXP ranks, SEXP given) {
  BEGIN_RCPP
  maxpca::AnalysisOptions options = options_of(given);
  options.ranks = range_of(ranks);
  const maxpca::Analysis analysis(dataset_of(data), options);
  const maxpca::RankPath path = analysis.path();
  Rcpp::List fits;
  for (const maxpca::Analysis& step : path.analyses) {
    fits.push_back(Rcpp::List::create(
        Named("loss") = step.loss(), Named("explained") = step.explained(),
        Named("encoder") = step.model().encoder(), Named("decoder") = step.model().decoder(),
        Named("error_by_variable") = step.error_by_variable(),
        Named("scales") = step.measure().scales(), Named("threshold") = step.threshold(),
        Named("exceedances") = static_cast<int>(step.exceedances()),
        Named("status") = name_of(step.fit().status)));
  }
  return Rcpp::List::create(
      Named("fits") = fits, Named("reason") = path.suggestion.reason,
      Named("suggested_rank") = static_cast<int>(path.suggestion.rank.value_or(NA_INTEGER)),
      Named("set_aside") = analysis.set_aside(), Named("notes") = notes_of(analysis.notes()));
  END_RCPP
}

/// The seed fixes the fit, so the analysis that is made here has the components of the R object.
SEXP write_page(SEXP object, SEXP file) {
  BEGIN_RCPP
  const Rcpp::List fit(object);
  maxpca::AnalysisOptions options = options_of(fit["options"]);
  options.rank = as<int>(fit["rank"]);
  if (Rf_length(fit["ranks"]) > 1) options.ranks = range_of(fit["ranks"]);
  maxpca::ReportOptions page;
  page.spelling = in_r;
  const maxpca::Analysis analysis(dataset_of(fit["data"]), options);
  return notes_of(maxpca::write_report(as<std::string>(file), analysis, page));
  END_RCPP
}

/// A fit is a plain R list, so that saveRDS keeps it. This makes the library's model of it again.
maxpca::DataModel data_model(const Rcpp::List& fit) {
  const auto data = as<Data>(fit["data"]);
  const maxpca::AnalysisOptions options = options_of(fit["options"]);
  return {as<std::vector<std::string>>(fit["variables"]),
          {as<Data>(fit["decoder"]), as<Data>(fit["encoder"])},
          maxpca::Margins(data, {maxpca::Side::upper, Missing::mask, {}}),
          maxpca::Analysis(maxpca::Dataset(data), options).measure(),
          options.seed,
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
  if (as<std::string>(scale) == "data") {
    return Rcpp::wrap(maxpca::reconstruct(fitted, as<Data>(data)));
  }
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
                                          entry("C_write_report", write_page),
                                          entry("C_encode", encode_rows),
                                          entry("C_reconstruct", reconstruct_rows),
                                          entry("C_multiply", multiply),
                                          entry("C_standardize", standardize),
                                          entry("C_unstandardize", unstandardize),
                                          {nullptr, nullptr, 0}};
  R_registerRoutines(library, nullptr, calls, nullptr, nullptr);
  R_useDynamicSymbols(library, FALSE);
}
