#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <algorithm>
#include <exception>
#include <functional>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace maxpca {

/// A field of AnalysisOptions, RiskOptions or io::ReadOptions that a message can point to.
enum class Option {
  rank,           ///< AnalysisOptions::rank sets the number of components.
  threshold,      ///< AnalysisOptions::threshold, given as Threshold::level.
  exceedances,    ///< AnalysisOptions::threshold, given as Threshold::exceedances.
  norm,           ///< AnalysisOptions::norm measures a row's size.
  missing,        ///< AnalysisOptions::missing says what to do about gaps.
  columns,        ///< io::TableOptions::columns chooses the variables.
  labels,         ///< io::TableOptions::labels makes labels of columns.
  exclude,        ///< io::TableOptions::exclude leaves columns out.
  na,             ///< io::TableOptions::na adds spellings of a gap.
  separator,      ///< io::TableOptions::separator divides the cells.
  decimal,        ///< io::TableOptions::decimal is the decimal mark.
  encoding,       ///< io::TableOptions::encoding is the character encoding.
  header,         ///< io::TableOptions::header says whether a row names the columns.
  units_row,      ///< io::TableOptions::units_row says whether a row holds units.
  skip,           ///< io::TableOptions::skip counts the lines above the table.
  skip_footer,    ///< io::TableOptions::skip_footer counts the lines below it.
  date_order,     ///< io::ReadOptions::date_order settles ambiguous dates.
  long_form,      ///< io::ReadOptions::long_form names the columns of a long table.
  variable,       ///< io::ReadOptions::variable chooses the quantity.
  months,         ///< Preparation::months chooses a season.
  from,           ///< Preparation::from begins the period.
  to,             ///< Preparation::to ends the period.
  returns,        ///< Preparation::returns turns prices into log returns.
  window,         ///< AnalysisOptions::window declusters the rows.
  rows_per_year,  ///< AnalysisOptions::rows_per_year relates rows to years.
  known_levels,   ///< AnalysisOptions::known_levels gives the user's own levels and bounds.
  covariate,      ///< AnalysisOptions::covariate lets the margins change with time.
  effect,         ///< AnalysisOptions::effect says how the covariate acts.
  volatility,     ///< AnalysisOptions::volatility filters each variable.
  anomalies,      ///< AnalysisOptions::anomalies fits the components to anomalies.
  at,             ///< RiskOptions::at gives the conditions of a figure.
  versus,         ///< RiskOptions::versus gives conditions to compare with.
  join,           ///< io::ReadOptions::join says which times share a row.
  utc_midnights,  ///< io::ReadOptions::utc_midnights says which day a stamp in UTC means.
  peak_lists,     ///< Preparation::peak_lists says whether the variables are lists of peaks.
  members,        ///< io::ReadOptions::members names the members of an ensemble.
  weights,        ///< Question::weights say how much each variable counts.
};

/// The enumerator's name as text, which lives as long as the program.
inline const char* name_of(Option option) {
  constexpr const char* names[] = {"rank",
                                   "threshold",
                                   "exceedances",
                                   "norm",
                                   "missing",
                                   "columns",
                                   "labels",
                                   "exclude",
                                   "na",
                                   "separator",
                                   "decimal",
                                   "encoding",
                                   "header",
                                   "units_row",
                                   "skip",
                                   "skip_footer",
                                   "date_order",
                                   "long_form",
                                   "variable",
                                   "months",
                                   "from",
                                   "to",
                                   "returns",
                                   "window",
                                   "rows_per_year",
                                   "known_levels",
                                   "covariate",
                                   "effect",
                                   "volatility",
                                   "anomalies",
                                   "at",
                                   "versus",
                                   "join",
                                   "utc_midnights",
                                   "peak_lists",
                                   "members",
                                   "weights"};
  return names[static_cast<int>(option)];
}

/// An option that a message advises on.
struct Mention {
  Option option;           ///< The option that the user may want to set.
  std::string value = {};  ///< What to set it to, as C++ names that; or empty.
};

/// How a front end writes an option for its users: as a flag, or as an argument of its language.
using Spelling = std::function<std::string(const Mention&)>;

/// A sentence for the user, without a capital or a full stop. The options in it stay values until a
/// front end spells them, so one message advises well in every language.
///
///     const Message advice = "give " + mention(Option::skip, "2");
///     advice.text();  // "give `skip = 2`"
class Message {
 public:
  /// Makes an empty message.
  Message() = default;
  /// Takes plain words, which mention no option.
  Message(std::string words) : parts_{{std::move(words), std::nullopt}} {}
  /// Takes plain words, so that a literal can be joined to a message.
  Message(const char* words) : Message(std::string(words)) {}
  /// Makes a message of one option alone; mention() is shorter.
  explicit Message(Mention option) : parts_{{"", std::move(option)}} {}

  /// The sentence, with its options written by `spell` or, without that, as in C++.
  std::string text(const Spelling& spell = {}) const {
    std::string text;
    for (const auto& [words, mention] : parts_) {
      text += !mention ? words : spell ? spell(*mention) : in_cpp(*mention);
    }
    return text;
  }

  /// Whether it advises on an option, or on one value of it.
  bool mentions(Option option, const std::string& value = {}) const {
    return std::any_of(parts_.begin(), parts_.end(), [&](const Part& part) {
      return part.mention && part.mention->option == option &&
             (value.empty() || part.mention->value == value);
    });
  }

  /// Appends words and options, with nothing between the two messages.
  Message& operator+=(Message more) {
    for (Part& part : more.parts_) parts_.push_back(std::move(part));
    return *this;
  }

  /// Joins two messages, either of which may be a plain string.
  friend Message operator+(Message first, Message second) {
    return std::move(first += std::move(second));
  }

 private:
  struct Part {
    std::string words;
    std::optional<Mention> mention;
  };

  static std::string in_cpp(const Mention& mention) {
    return std::string("`") + name_of(mention.option) + (mention.value.empty() ? "" : " = ") +
           mention.value + "`";
  }

  std::vector<Part> parts_;
};

/// A piece of a Message that names an option and, unless `value` is empty, what to set it to.
inline Message mention(Option option, std::string value = {}) {
  return Message(Mention{option, std::move(value)});
}

namespace detail {

/// The base of an exception that keeps its Message. Copying it cannot throw.
class KeptMessage {
 public:
  explicit KeptMessage(Message message)
      : message_(std::make_shared<const Message>(std::move(message))) {}

  const Message& message() const { return *message_; }

 private:
  std::shared_ptr<const Message> message_;
};

/// A wrong argument, with advice on an option.
class Refusal : public std::invalid_argument, public KeptMessage {
 public:
  explicit Refusal(const Message& cause) : invalid_argument(cause.text()), KeptMessage(cause) {}
};

}  // namespace detail

/// The message of any exception, with its options still to be spelt.
inline Message message_of(const std::exception& error) {
  const auto* kept = dynamic_cast<const detail::KeptMessage*>(&error);
  return kept != nullptr ? kept->message() : Message(error.what());
}

}  // namespace maxpca

#include <maxpca/detail/restore_macros.inl>
