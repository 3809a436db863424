#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <vector>

#include <maxpca/report/detail/findings.hpp>
#include <maxpca/report/detail/section.hpp>
#include <maxpca/report/detail/shade.hpp>
#include <maxpca/report/detail/table.hpp>

// The sections with a row for each variable: the matrices, and the errors.
namespace maxpca::detail::report {

inline constexpr Index most_rows = 400;
inline constexpr double row_height = 15;
inline constexpr double head_height = 34;

/// What stands beside the names: a head, and the marks of a variable at a given height.
struct RowMarks {
  double width;
  Markup head;
  std::function<Markup(Index variable, double y)> row;
};

/// A row for each of `order`, cut into panels that stand side by side so that names stay legible.
inline Markup named_rows(const Dataset& data, const std::vector<Index>& order,
                         const RowMarks& marks, const std::string& description) {
  constexpr double longest_name = 180;
  double name_width = 0;
  for (const Index k : order) name_width = std::max(name_width, width_of(data.name(k)));
  name_width = 10 + std::min(name_width, longest_name);
  const auto across =
      std::max<Index>(1, static_cast<Index>(1090 / (name_width + marks.width + 16)));
  const Index per_panel = std::max<Index>(8, ceil_div(size_of(order), across));

  Markup panels;
  for (Index first = 0; first < size_of(order); first += per_panel) {
    Markup content = marks.head;
    double y = head_height;
    for (Index place = first; place < std::min(first + per_panel, size_of(order)); ++place) {
      const std::string& name = data.name(at(order, place));
      const std::string shown = shortened(name, longest_name);
      content += label(-6, y + 11, "end", shown == name ? name : shown + hover(name));
      content += marks.row(at(order, place), y);
      y += row_height;
    }
    panels +=
        svg(name_width + marks.width, y + 2, description,
            element("g", {{"transform", "translate(" + fixed(name_width, 0) + ")"}}, content));
  }
  return scrolling(side_by_side(panels));
}

/// The variables by the component that drives them most, and then by how much. Of very many, those
/// that are driven most are kept.
inline std::vector<Index> by_component(const Model<double>& model) {
  Vector<double> strongest(model.variables());
  Vector<Index> component(model.variables());
  for (Index k = 0; k < model.variables(); ++k) {
    strongest(k) = model.decoder().row(k).maxCoeff(&component(k));
  }
  Vector<double> importance = strongest;
  for (Index l = 0; l < model.rank(); ++l) importance(model.leading_variable(l)) = HUGE_VAL;
  std::vector<Index> order = largest_first(importance);
  order.resize(static_cast<std::size_t>(std::min(size_of(order), most_rows)));
  std::stable_sort(order.begin(), order.end(),
                   [&](Index a, Index b) { return component(a) < component(b); });
  return order;
}

inline std::string if_cut(const Dataset& data, const std::string& which) {
  if (data.variables() <= most_rows) return "";
  return " Shown are the " + std::to_string(most_rows) + " " + which + " of " +
         std::to_string(data.variables()) + " variables; the fit itself has all.";
}

inline Markup matrices_section(const Findings& findings) {
  const Model<double>& model = findings.model();
  const bool roomy = model.variables() <= 12 && model.rank() <= 12;  // Then cells show their value.
  const double cell = roomy ? 36 : 16;
  const double block = cell * static_cast<double>(model.rank());
  const auto x_of = [&](bool decoder, Index l) {
    return (decoder ? block + 12 : 0) + cell * static_cast<double>(l);
  };

  RowMarks marks{2 * block + 18, {}, {}};
  for (const bool decoder : {false, true}) {
    marks.head += label(x_of(decoder, 0) + block / 2, 13, "title middle", decoder ? "B" : "W");
    for (Index l = 0; l < model.rank(); ++l) {
      marks.head += label(x_of(decoder, l) + cell / 2, 28, "middle", std::to_string(l + 1));
    }
  }
  marks.row = [&](Index k, double y) {
    Markup cells;
    for (const bool decoder : {false, true}) {
      for (Index l = 0; l < model.rank(); ++l) {
        const double value = decoder ? model.decoder()(k, l) : model.encoder()(l, k);
        const std::string tip = findings.data().name(k) + (decoder ? ", B" : ", W") +
                                std::to_string(l + 1) + ": " + fixed(value, 2);
        cells += element("rect",
                         {{"x", x_of(decoder, l)},
                          {"y", y},
                          {"width", cell - 1},
                          {"height", row_height - 1},
                          {"fill", shade(value)}},
                         hover(tip));
        if (!roomy) continue;
        cells += label(x_of(decoder, l) + cell / 2, y + 11,
                       value > 0.6 ? "middle value light" : "middle value", fixed(value, 2));
      }
    }
    return cells;
  };
  return section(
      "matrices", "The components by variable",
      "A component is the largest of the variables, each weighted by the encoder W. A "
      "variable is rebuilt as the largest of the components, each weighted by the decoder "
      "B. The numbered columns are the components." +
          if_cut(findings.data(), "most strongly driven"),
      shade_key("entry") +
          named_rows(findings.data(), by_component(model), marks, "W and B by variable"));
}

inline Markup errors_section(const Findings& findings) {
  const Vector<double> errors = 1 - findings.analysis.explained_by_variable().array();
  std::vector<Index> order = largest_first(errors);
  order.resize(static_cast<std::size_t>(std::min(size_of(order), most_rows)));
  constexpr double longest_bar = 96;
  const double worst = std::max(errors.maxCoeff(), 0.01);

  RowMarks marks{longest_bar + 48, label(0, 28, "title", "error (% of scale)"), {}};
  marks.row = [&](Index k, double y) {
    const double length = longest_bar * errors(k) / worst;
    return element(
               "rect",
               {{"y", y + 2}, {"width", length}, {"height", row_height - 4}, {"class", "first"}},
               hover(findings.data().name(k) + ": " + percent(errors(k)))) +
           label(length + 4, y + 11, "start", percent(errors(k)));
  };
  return section(
      "errors", "The error by variable",
      "What the components miss of each variable in the extreme events, the worst first. "
      "A variable with a large error has extremes of its own." +
          if_cut(findings.data(), "worst"),
      named_rows(findings.data(), order, marks, "The error by variable"));
}

}  // namespace maxpca::detail::report
