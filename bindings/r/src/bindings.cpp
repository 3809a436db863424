// R's objects become the bridge's values, and back.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <string>
#include <variant>
#include <vector>

#include "bridge.hpp"

// It comes last, since R's headers define macros with common names.
#include <Rcpp.h>

namespace {

using bridge::Value;
using Rcpp::RObject;

const bridge::Language r_language{{{"rows", "nsim"}, {"paths", "files"}, {"path", "file"}},
                                  " = ",
                                  "TRUE",
                                  "FALSE",
                                  "read_records() or prepare()",
                                  1};

/// The R code has made all text UTF-8.
std::string text_at(SEXP texts, R_xlen_t place) {
  return STRING_ELT(texts, place) == NA_STRING ? "" : CHAR(STRING_ELT(texts, place));
}

Value value_from(SEXP object);

Value list_from(SEXP list) {
  const RObject names = Rf_getAttrib(list, R_NamesSymbol);
  bridge::List items;
  bridge::Record fields;
  for (R_xlen_t place = 0; place < Rf_xlength(list); ++place) {
    Value item = value_from(VECTOR_ELT(list, place));
    if (names.isNULL()) {
      items.push_back(std::move(item));
    } else {
      fields.push_back({text_at(names, place), std::move(item)});
    }
  }
  return names.isNULL() ? Value(std::move(items)) : Value(std::move(fields));
}

Value numbers_from(SEXP object) {
  const Rcpp::NumericVector numbers(object);
  if (Rf_isMatrix(object) != 0) {
    using Cells = Eigen::Map<const Eigen::MatrixXd>;
    return Eigen::MatrixXd(Cells(numbers.begin(), Rf_nrows(object), Rf_ncols(object)));
  }
  if (numbers.size() == 1) return numbers[0];
  return bridge::Numbers(numbers.begin(), numbers.end());
}

Value value_from(SEXP object) {
  const R_xlen_t size = Rf_xlength(object);
  switch (TYPEOF(object)) {
    case NILSXP:
      return {};
    case VECSXP:
      return list_from(object);
    case EXTPTRSXP:
      return *Rcpp::XPtr<bridge::Handle>(object);
    case RAWSXP:
      return bridge::Bytes{{RAW(object), RAW(object) + size}};
    case STRSXP: {
      bridge::Texts texts;
      for (R_xlen_t place = 0; place < size; ++place) texts.push_back(text_at(object, place));
      return size == 1 ? Value(texts[0]) : Value(std::move(texts));
    }
    default:
      const bool is_truth =
          TYPEOF(object) == LGLSXP && size == 1 && LOGICAL(object)[0] != NA_LOGICAL;
      return is_truth ? Value(LOGICAL(object)[0] != 0) : numbers_from(object);
  }
}

struct ToR {
  RObject operator()(std::monostate /*nothing*/) const { return R_NilValue; }
  RObject operator()(bool truth) const { return Rcpp::wrap(truth); }
  RObject operator()(std::int64_t whole) const { return (*this)(bridge::Wholes{whole}); }
  RObject operator()(double number) const { return numbers(&number, 1); }
  RObject operator()(const std::string& text) const { return (*this)(bridge::Texts{text}); }
  RObject operator()(const bridge::Numbers& all) const { return numbers(all.data(), all.size()); }
  RObject operator()(const Value& value) const { return std::visit(*this, value.content()); }

  RObject operator()(const bridge::Bytes& raw) const {
    return Rcpp::wrap(Rcpp::RawVector(raw.bytes.begin(), raw.bytes.end()));
  }

  RObject operator()(const bridge::Function& /*function*/) const { return R_NilValue; }
  RObject operator()(const bridge::Handle& handle) const {
    return Rcpp::wrap(Rcpp::XPtr<bridge::Handle>(new bridge::Handle(handle)));
  }

  /// R's integers have 32 bits, so larger ones, such as times, become doubles.
  RObject operator()(const bridge::Wholes& wholes) const {
    const auto fits = [](std::int64_t one) {
      return std::abs(one) <= std::numeric_limits<int>::max();
    };
    const RObject all = (*this)(bridge::Numbers(wholes.begin(), wholes.end()));
    if (!std::all_of(wholes.begin(), wholes.end(), fits)) return all;
    return Rcpp::wrap(Rcpp::IntegerVector(all));
  }

  RObject operator()(const bridge::Texts& texts) const {
    Rcpp::CharacterVector all(texts.size());
    R_xlen_t place = 0;
    for (const std::string& text : texts) {
      SET_STRING_ELT(all, place++, Rf_mkCharCE(text.c_str(), CE_UTF8));
    }
    return Rcpp::wrap(all);
  }

  RObject operator()(const bridge::Grid& grid) const {
    RObject cells = numbers(grid->data(), static_cast<std::size_t>(grid->size()));
    cells.attr("dim") = (*this)(bridge::Wholes{grid->rows(), grid->cols()});
    return cells;
  }

  RObject operator()(const bridge::List& items) const {
    Rcpp::List list(items.size());
    R_xlen_t place = 0;
    for (const Value& item : items) list[place++] = (*this)(item);
    return Rcpp::wrap(list);
  }

  RObject operator()(const bridge::Record& fields) const {
    RObject list = (*this)(bridge::column_of<bridge::List>(fields, &bridge::Field::value));
    list.attr("names") = (*this)(bridge::column_of<bridge::Texts>(fields, &bridge::Field::name));
    return list;
  }

  /// A gap becomes NA.
  static RObject numbers(const double* first, std::size_t count) {
    Rcpp::NumericVector all(count);
    std::transform(first, first + count, all.begin(),
                   [](double number) { return std::isnan(number) ? NA_REAL : number; });
    return Rcpp::wrap(all);
  }
};

/// Rcpp carries an interrupt, or an error in `progress`, through the library as an exception.
SEXP call_from_r(SEXP name, SEXP arguments, SEXP progress) {
  BEGIN_RCPP
  bridge::Caller caller{r_language, Rcpp::checkUserInterrupt};
  if (Rf_isFunction(progress) != 0) caller.progress = Rcpp::Function(progress);
  const Value given = value_from(arguments);
  try {
    const bridge::Reply reply = bridge::call(text_at(name, 0), *given.as<bridge::Record>(), caller);
    return ToR()(bridge::Record{{"result", reply.result}, {"notes", reply.notes}});
  } catch (const bridge::Failure& failure) {
    return ToR()(
        bridge::Record{{"error", failure.what()}, {"system_error", failure.system_error()}});
  }
  END_RCPP
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): R fixes the name.
extern "C" void R_init_maxpca(DllInfo* library) {
  static const R_CallMethodDef calls[] = {{"C_call", reinterpret_cast<DL_FUNC>(call_from_r), 3},
                                          {nullptr, nullptr, 0}};
  R_registerRoutines(library, nullptr, calls, nullptr, nullptr);
  R_useDynamicSymbols(library, FALSE);
}
