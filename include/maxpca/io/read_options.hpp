#pragma once

#include <maxpca/detail/hide_macros.inl>

#include <optional>
#include <string>
#include <vector>

#include <maxpca/data/prepare.hpp>
#include <maxpca/io/tables/dates.hpp>
#include <maxpca/io/tables/table_options.hpp>

namespace maxpca::io {

/// The three columns of a long table, each by its name or its position from 1.
struct LongForm {
  std::string station;  ///< The column that says which station a row belongs to.
  std::string time;     ///< The column of dates or times.
  std::string value;    ///< The column of measurements.
};

/// Which times of different series share a row.
enum class JoinBy {
  exact,       ///< Only the same times do.
  day,         ///< The times of one date do.
  water_year,  ///< Those from October to September do, under the year in which that ends.
  year         ///< Those of one calendar year do.
};

/// The value of ReadOptions::members by which no file is an ensemble.
inline constexpr const char* no_members = "none";

/// How to read a dataset. What is left unset is found from the files.
///
/// An item of `columns` or `exclude` that is no column of a file is taken for a variable of the
/// result, such as a station of a long table.
struct ReadOptions : TableOptions, Preparation {
  /// Settles dates that read both ways, as 01/02/2024 does.
  std::optional<DateOrder> date_order;

  /// Reads the table as a long one, with a row for each station and time, from these columns.
  std::optional<LongForm> long_form;

  /// The quantity to take where the stations have several, such as "PRCP". More than one serve
  /// where files name it differently; a station that has several of them gives a variable for each.
  std::vector<std::string> variable;

  /// The variables of a model that the data is for, in place of `columns`. In one wide table they
  /// are found by name, in any order and letter case, or by position where neither side had a
  /// header; and its rows keep their order.
  std::vector<std::string> model_variables;

  /// Which times of different series share a row. By default, those that mean the same hour, day,
  /// flood or year do.
  std::optional<JoinBy> join;

  /// Whether daily stamps in UTC are local midnights, so that 15:00 begins the next day in Tokyo.
  std::optional<bool> utc_midnights;

  /// The dimension or the column that tells apart the members of an ensemble, which become further
  /// years. With no_members, such a dimension gives a variable for each member.
  std::optional<std::string> members;
};

}  // namespace maxpca::io

#include <maxpca/detail/restore_macros.inl>
