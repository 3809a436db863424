#pragma once

#include <cmath>
#include <cstddef>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/analysis/describe.hpp>
#include <maxpca/io/covariate_file.hpp>
#include <maxpca/io/models/model_file.hpp>

#include "datasets.hpp"
#include "grids.hpp"
#include "options/analysis.hpp"
#include "options/new_data.hpp"

// The calls that make an analysis, keep it, and apply it to new data.
namespace bridge {

using maxpca::Analysis;

/// An analysis outlives the call that made it, so its progress goes to whoever calls it now.
inline thread_local const Caller* present_caller = nullptr;

inline maxpca::AnalysisOptions watched_options(Call& call) {
  maxpca::AnalysisOptions options;
  accept(call.part("options"), {}, options::whole_analysis(options));
  options.progress = [](maxpca::Task task, const maxpca::Progress& progress) {
    maxpca::Interruptible::check();
    if (present_caller->progress) present_caller->progress(name_of(task), progress.fraction);
  };
  return options;
}

inline Handle handle_of(Analysis analysis) {
  return std::make_shared<Analysis>(std::move(analysis));
}

/// Three columns: the figures, and the low and the high ends of their intervals.
inline void add_figures(Record& record, const std::string& name,
                        const std::vector<maxpca::Figure>& figures) {
  using maxpca::Figure;
  record.push_back({name, column_of<Numbers>(figures, &Figure::value)});
  record.push_back({name + "_low", column_of<Numbers>(figures, [](const Figure& one) {
                      return one.interval.lower;
                    })});
  record.push_back({name + "_high", column_of<Numbers>(figures, [](const Figure& one) {
                      return one.interval.upper;
                    })});
}

inline Value effects_out(const std::vector<maxpca::CovariateEffect>& effects) {
  using maxpca::CovariateEffect;
  if (effects.empty()) return {};
  Record record{{"variable", column_of<Texts>(effects, &CovariateEffect::variable)},
                {"effect", column_of<Texts>(effects, [](const CovariateEffect& one) {
                   return name_of(one.effect);
                 })}};
  add_figures(record, "slope",
              column_of<std::vector<maxpca::Figure>>(effects, &CovariateEffect::slope));
  return record;
}

inline Record search_out(const maxpca::FitResult<double>& fit) {
  const auto firmness_out = [](const maxpca::Firmness& one) {
    return Record{{"recurrence", one.recurrence},
                  {"other_leaders", Wholes(one.other_leaders.begin(), one.other_leaders.end())}};
  };
  return {{"status", name_of(fit.status)},
          {"starts", fit.work.starts},
          {"hops", fit.work.hops},
          {"evaluations", fit.work.evaluations},
          {"start_losses", fit.start_losses},
          {"firmness", column_of<List>(fit.firmness, firmness_out)}};
}

/// The fit that the call `summary` described.
inline maxpca::FitResult<double> fit_in(Arguments given, maxpca::Codes codes) {
  using Eigen::MatrixXd;
  Arguments search = given.part("search");
  const auto firmness_in = [](Arguments& one) {
    return maxpca::Firmness{one.need<double>("recurrence"),
                            one.get<std::vector<Index>>("other_leaders")};
  };
  maxpca::FitResult<double> fit{
      {given.need<MatrixXd>("decoder"), given.need<MatrixXd>("encoder"), codes},
      given.need<double>("loss"),
      given.need<double>("explained"),
      maxpca::Status::converged,
      {search.get<Index>("starts"), search.get<Index>("hops"), search.get<Index>("evaluations")},
      search.get<Numbers>("start_losses"),
      each_in(search, "firmness", firmness_in)};
  search.choose("status", fit.status, choices_to(maxpca::Status::stopped));
  return fit;
}

/// The analysis that `make` gives of a dataset, whose new notes the caller is told.
template <typename Make>
Handle analysed(Call& call, Make make) {
  maxpca::AnalysisOptions options = watched_options(call);
  Dataset data = dataset_in(call);
  const std::size_t told = data.notes.size();
  try {
    Analysis analysis = make(std::move(data), std::move(options));
    call.tell(analysis.notes(), told);
    call.tell(analysis.early_notes_on_tails());
    return handle_of(std::move(analysis));
  } catch (const maxpca::DataError& error) {
    if (error.notes().size() > told) call.tell(error.notes(), told);
    throw;
  }
}

/// The gaps of new data are masked unless they are forbidden.
inline maxpca::Missing missing_in_new_data(const Analysis& analysis) {
  const maxpca::Missing missing = analysis.options().missing;
  return missing == maxpca::Missing::drop_rows ? maxpca::Missing::mask : missing;
}

namespace calls {

/// Screens the data and finds its extremes. The components wait for the first call that needs them.
inline Value analyse(Call& call) {
  accept(call, {"data", "options"});
  return analysed(call, [](Dataset data, maxpca::AnalysisOptions options) {
    return Analysis(std::move(data), std::move(options));
  });
}

inline Value summary(Call& call) {
  accept(call, {"analysis"});
  using maxpca::Component;
  const Analysis& analysis = call.analysis();
  const std::vector<Component> components = analysis.components();
  const auto recurrence = [](const Component& one) { return one.recurrence.value_or(NAN); };
  constexpr const char* choices[] = {"given", "suggested", "by_default"};
  return Record{{"description", describe(analysis)},
                {"variables", analysis.variables()},
                {"rank", analysis.rank()},
                {"rank_choice", choices[static_cast<int>(analysis.rank_choice())]},
                {"loss", analysis.loss()},
                {"explained", analysis.explained()},
                {"encoder", analysis.model().encoder()},
                {"decoder", analysis.model().decoder()},
                {"leading_variables", analysis.leading_variables()},
                {"recurrence", column_of<Numbers>(components, recurrence)},
                {"other_leaders", column_of<List>(components, &Component::other_leaders)},
                {"scales", Eigen::VectorXd(analysis.measure().scales())},
                {"error_by_variable", analysis.error_by_variable()},
                {"explained_by_variable", analysis.explained_by_variable()},
                {"threshold", analysis.threshold()},
                {"exceedances", analysis.exceedances()},
                {"norm", name_of(analysis.measure().norm)},
                {"side", name_of(analysis.options().side)},
                {"low", analysis.options().low},
                {"codes", name_of(analysis.model().codes())},
                {"rows_per_year", analysis.rows_per_year()},
                {"set_aside", analysis.set_aside()},
                {"anomalies", analysis.options().anomalies},
                {"effects", effects_out(analysis.effects())},
                {"stations", stations_out(analysis.stations())},
                {"search", analysis.has_data() ? search_out(analysis.fit()) : Value()},
                {"notes", notes_out(analysis.notes(), call.language())}};
}

/// What `resume` needs beside the options and the summary: the `data` as it was fitted or, for a
/// stored model, its text.
inline Value state(Call& call) {
  accept(call, {"analysis"});
  const Analysis& analysis = call.analysis();
  if (analysis.has_data()) return Record{{"data", dataset_out(analysis.data(), call.language())}};
  return Record{{"stored", Bytes{maxpca::io::format_model(analysis.data_model())}}};
}

inline Value resume(Call& call) {
  accept(call, {"stored", "data", "options", "fit"});
  if (call.has("stored")) {
    return handle_of(Analysis(maxpca::io::parse_model(call.get<Bytes>("stored").bytes)));
  }
  maxpca::AnalysisOptions options = watched_options(call);
  auto fit = fit_in(call.part("fit"), options.codes);
  return handle_of(Analysis(dataset_in(call), std::move(options), std::move(fit)));
}

/// A `grid` takes the place of any that the model has.
inline Value save(Call& call) {
  accept(call, {"analysis", "path", "grid"});
  const Analysis& analysis = call.analysis();
  const std::filesystem::path path = path_in(call, "path", call["path"]);
  call.tell(analysis.notes_on_tails());
  call.tell(analysis.notes_on_seasons());
  maxpca::DataModel fitted = analysis.data_model();
  if (call.has("grid")) fitted.grid = grid_in(call.part("grid"));
  maxpca::io::save_model(path, fitted, analysis.options().threads);
  return {};
}

inline Value update(Call& call) {
  accept(call, {"analysis", "data"});
  Dataset rows = dataset_in(call);
  const std::size_t told = rows.notes.size();
  maxpca::Update found = call.analysis().updated(std::move(rows));
  call.tell(found.notes, told);
  return handle_of(std::move(found.analysis));
}

inline Value read_covariate(Call& call) {
  accept(call, {"path"});
  const maxpca::Covariate found = maxpca::io::read_covariate(path_in(call, "path", call["path"]));
  return Record{{"name", found.name}, {"times", found.times}, {"values", found.values}};
}

inline Value load(Call& call) {
  accept(call, {"path"});
  return handle_of(Analysis(maxpca::io::load_model(path_in(call, "path", call["path"]))));
}

/// The values that `apply` makes of new data.
template <typename Output, typename Apply>
Value applied(Call& call, Output output, Apply apply) {
  accept(call, {"analysis", "data"}, output.table());
  Dataset data = dataset_in(call);
  const std::size_t told = data.notes.size();
  data =
      apply(call.analysis(), std::move(data), output.units, missing_in_new_data(call.analysis()));
  call.tell(data.notes, told);
  return std::move(data.values);
}

inline Value encode(Call& call) {
  return applied(call, options::Codes(), std::mem_fn(&Analysis::encode));
}

inline Value reconstruct(Call& call) {
  return applied(call, options::Reconstruction(), std::mem_fn(&Analysis::reconstruct));
}

inline Value decode(Call& call) {
  options::Codes codes;
  accept(call, {"analysis", "data"}, codes.table());
  return call.analysis().decode(dataset_in(call), codes.units).values;
}

}  // namespace calls
}  // namespace bridge
