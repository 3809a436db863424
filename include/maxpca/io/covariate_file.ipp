#pragma once

#include <cstdint>
#include <string>

#include <maxpca/data/detail/years.hpp>
#include <maxpca/io/covariate_file.hpp>
#include <maxpca/io/error.hpp>
#include <maxpca/io/read_dataset.hpp>

namespace maxpca::io {

MAXPCA_INLINE Covariate read_covariate(const Input& input) {
  const Dataset table = read_dataset(input);
  const auto fail = [&](const Message& fault) { throw Error(input.name() + ": " + fault); };
  if (table.variables() != 1) {
    fail("a covariate needs one column of values beside its years or dates, but this table has " +
         text::listed(table.names));
  }
  if (table.time_fault) fail(*table.time_fault);
  // The options of the reader are for the record, so a doubt here cannot be left to them.
  for (const Note& note : table.notes) {
    if (note.message.mentions(Option::labels)) continue;  // A covariate may well be sorted.
    if (note.kind == NoteKind::fill_value || note.kind == NoteKind::doubtful_reading) {
      fail("a covariate must be a plain table, with NA for a gap, but " +
           note.text([](const Mention&) { return "the table more plainly"; }));
    }
  }
  Covariate covariate{table.name(0), {}, {table.values.data(), table.values.data() + table.rows()}};
  for (Index row = 0; row < maxpca::detail::size_of(table.times.seconds); ++row)
    covariate.times.push_back(maxpca::detail::iso_text(table.times.date(row)));
  if (!covariate.times.empty()) return covariate;
  for (const std::int64_t year : maxpca::detail::labelled_years(table))
    covariate.times.push_back(std::to_string(year));
  if (covariate.times.empty()) fail("a covariate needs a column of years or dates");
  return covariate;
}

}  // namespace maxpca::io
