#pragma once

#include <string>
#include <vector>

#include <maxpca/data/detail/diagnosis.hpp>
#include <maxpca/data/diagnose.hpp>

namespace maxpca {

MAXPCA_INLINE std::vector<Note> detail::diagnose_consistent(const Dataset& data, Side side,
                                                            const std::vector<std::string>& low,
                                                            int threads) {
  const Sides sides = sides_of(data.names, side, low);
  std::vector<Note> notes = Diagnosis::of(data, sides, data.variables(), threads).notes(data.notes);
  if (data.members.empty()) return notes;
  const std::vector<Index> compared = compared_across_members(data.variables());
  if (const auto alike = note_on_alike_members(data, compared)) notes.push_back(*alike);
  return notes;
}

MAXPCA_INLINE std::vector<Note> diagnose(const Dataset& data, Side side) {
  return diagnose(data, side, {});
}

MAXPCA_INLINE std::vector<Note> diagnose(const Dataset& data, Side side,
                                         const std::vector<std::string>& low, int threads) {
  detail::check_consistent(data);
  return detail::diagnose_consistent(data, side, low, threads);
}

}  // namespace maxpca
