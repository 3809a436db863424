#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/data/diagnose.hpp>
#include <maxpca/data/events.hpp>
#include <maxpca/io/read_dataset.hpp>
#include <maxpca/io/tables/known_levels.hpp>
#include <maxpca/margins/margins.hpp>
#include <maxpca/simulate/husler_reiss.hpp>
#include <maxpca/simulate/logistic.hpp>
#include <maxpca/version.hpp>

#include "datasets.hpp"
#include "options/analysis.hpp"
#include "options/reading.hpp"
#include "options/simulation.hpp"

// The calls that need no analysis.
namespace bridge::calls {

inline Value version(Call& call) {
  accept(call, {});
  return MAXPCA_VERSION;
}

inline Value is_date(Call& call) {
  accept(call, {"text"});
  const auto text = call.get<std::string>("text");
  return is_year(text) || maxpca::io::is_written_date(text);
}

inline Value read(Call& call) {
  accept(call, {"paths", "options"});
  std::vector<maxpca::io::Input> inputs;
  for (const Value& path : call.get<List>("paths"))
    inputs.emplace_back(path_in(call, "paths", path));
  maxpca::io::ReadOptions files;
  accept(call.part("options"), {}, options::reading(files));
  Dataset data = maxpca::io::read_dataset(inputs, files);
  call.tell(data.notes);
  return dataset_out(std::move(data), call.language());
}

inline Value read_known_levels(Call& call) {
  using maxpca::KnownLevel;
  accept(call, {"path"});
  const auto known = maxpca::io::read_known_levels(path_in(call, "path", call["path"]));
  return Record{{"variable", column_of<Texts>(known, &KnownLevel::variable)},
                {"return_period", column_of<Numbers>(known, &KnownLevel::return_period)},
                {"level", column_of<Numbers>(known, &KnownLevel::level)}};
}

/// The dataset that `change` makes of the given one, and as `rows` where each of its rows was.
template <typename Change>
Value changed(Call& call, Change change) {
  Dataset data = dataset_in(call);
  const std::size_t told = data.notes.size();
  Texts& places = data.labels.emplace_back().cells;
  for (Index row = 0; row < data.rows(); ++row) places.push_back(std::to_string(row));
  data = change(std::move(data));
  call.tell(data.notes, told);
  auto rows = column_of<Wholes>(data.labels.back().cells, [&](const std::string& place) {
    return std::stoll(place) + call.language().first_index;
  });
  data.labels.pop_back();
  Record result = dataset_out(std::move(data), call.language());
  result.push_back({"rows", std::move(rows)});
  return result;
}

inline Value prepare(Call& call) {
  maxpca::Preparation wanted;
  accept(call, {"data", "na"}, options::preparation(wanted));
  const auto fills = call.get<Numbers>("na");
  return changed(call, [&](Dataset data) {
    for (const double fill : fills) {
      data.values = (data.values.array() == fill).select(NAN, data.values);
    }
    return maxpca::prepare(std::move(data), wanted);
  });
}

inline Value decluster(Call& call) {
  std::optional<maxpca::Duration> window;
  maxpca::Side side = maxpca::AnalysisOptions().side;
  Texts low;
  accept(call, {"data"},
         {options::window(window).required(), options::side(side), options::low(low)});
  return changed(
      call, [&](Dataset data) { return maxpca::decluster(std::move(data), *window, side, low); });
}

inline Eigen::VectorXd weights_in(Call& call, Index atoms) {
  if (!call.has("weights")) return Eigen::VectorXd::Ones(atoms);
  const auto weights = call.get<Numbers>("weights");
  return Eigen::Map<const Eigen::VectorXd>(weights.data(), static_cast<Index>(weights.size()));
}

/// Draws from the law that the arguments describe.
inline Value sample(Call& call) {
  using Eigen::MatrixXd;
  options::Sample wanted;
  accept(call, {"variogram", "atoms", "weights", "coefficients", "dimension", "beta"},
         options::sample(wanted));
  if (call.has("variogram")) {
    return maxpca::sample_husler_reiss(call.get<MatrixXd>("variogram"), wanted.rows, wanted.seed);
  }
  if (call.has("atoms")) {
    const auto atoms = call.get<MatrixXd>("atoms");
    const maxpca::SpectralMeasure<double> measure(atoms, weights_in(call, atoms.rows()));
    return maxpca::sample_max_stable(measure, wanted.rows, wanted.seed);
  }
  if (!call.has("coefficients")) {
    read_options(call, {options::dimension(wanted), options::beta(wanted)});
    return maxpca::sample_logistic(wanted.dimension, wanted.beta, wanted.rows, wanted.seed);
  }
  const auto coefficients = call.get<MatrixXd>("coefficients");
  if (!call.has("beta")) return maxpca::sample_max_linear(coefficients, wanted.rows, wanted.seed);
  read_options(call, {options::beta(wanted)});
  return maxpca::sample_latent_logistic(coefficients, wanted.beta, wanted.rows, wanted.seed);
}

inline Value max_product(Call& call) {
  accept(call, {"left", "right"});
  using Eigen::MatrixXd;
  return maxpca::max_product(call.need<MatrixXd>("left"), call.need<MatrixXd>("right"));
}

inline maxpca::Scale scale_in(Call& call) {
  using maxpca::Scale;
  Scale scale = Scale::pareto;
  call.choose("scale", scale,
              Choices<Scale>{{"pareto", Scale::pareto}, {"frechet", Scale::frechet}});
  return scale;
}

inline Value standardize(Call& call) {
  accept(call, {"values", "scale"});
  const auto values = call.need<Eigen::MatrixXd>("values");
  return scale_in(call) == maxpca::Scale::pareto
             ? maxpca::to_pareto(values, maxpca::Missing::mask)
             : maxpca::to_frechet(values, maxpca::Missing::mask);
}

inline Value unstandardize(Call& call) {
  accept(call, {"standard", "values", "scale"});
  maxpca::MarginOptions options;
  options.missing = maxpca::Missing::mask;
  options.lone_tails = true;  // A column comes back the same whatever stands beside it.
  const maxpca::Margins margins(call.need<Eigen::MatrixXd>("values"), options);
  return margins.to_data(call.need<Eigen::MatrixXd>("standard"), scale_in(call));
}

}  // namespace bridge::calls
