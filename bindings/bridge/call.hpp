#pragma once

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include <maxpca/note.hpp>

#include "keys.hpp"

namespace bridge {

/// An option as a language writes it, such as `norm = "max"`.
inline maxpca::Spelling spelling_of(const Language& language) {
  return [&language](const maxpca::Mention& mention) {
    using maxpca::Option;
    const std::string& value = mention.value;
    const std::string literal = value == "true"               ? language.yes
                                : value == "false"            ? language.no
                                : maxpca::text::number(value) ? value
                                                              : '"' + value + '"';
    const std::string argument =
        spelt(language, name_of(mention.option), value.empty() ? "" : language.equals + literal);
    const bool precedes_fit = mention.option == Option::na || mention.option == Option::returns ||
                              mention.option == Option::peak_lists;
    return precedes_fit ? argument + " in " + language.preparers : argument;
  };
}

inline List notes_out(const std::vector<maxpca::Note>& notes, const Language& language) {
  return column_of<List>(notes, [&](const maxpca::Note& note) {
    return Record{{"kind", name_of(note.kind)},
                  {"text", maxpca::text::printable(note.text(spelling_of(language)))},
                  {"is_warning", note.is_warning()},
                  {"variables", note.variables}};
  });
}

/// Reads each item of a list of records.
template <typename Read>
auto each_in(Arguments& given, const std::string& name, Read read) {
  std::vector<decltype(read(given))> items;
  for (const Value& item : given.get<List>(name)) {
    if (item.as<Record>() == nullptr) given.refuse(name, "a list of records", item);
    Arguments fields(*item.as<Record>(), given.language());
    items.push_back(read(fields));
  }
  return items;
}

inline std::vector<maxpca::Note> notes_in(Arguments& given) {
  return each_in(given, "notes", [](Arguments& fields) {
    maxpca::Note note{{}, fields.need<std::string>("text"), fields.get<Texts>("variables")};
    fields.choose("kind", note.kind, choices_to(maxpca::NoteKind::sampled_law));
    return note;
  });
}

/// One call: its arguments, and the notes that the user is to hear of. Each call begins by
/// naming its keys, with `accept`.
class Call : public Arguments {
 public:
  using Arguments::Arguments;

  /// Passes on those of some notes that follow the first `told`.
  void tell(const std::vector<maxpca::Note>& notes, std::size_t told = 0) {
    new_notes_.insert(new_notes_.end(), notes.begin() + static_cast<std::ptrdiff_t>(told),
                      notes.end());
  }

  /// Passes them on, and returns them for the result to keep.
  List told(const std::vector<maxpca::Note>& notes) {
    tell(notes);
    return notes_out(notes, language());
  }

  const std::vector<maxpca::Note>& new_notes() const { return new_notes_; }

  const maxpca::Analysis& analysis() {
    analysis_ = need<Handle>("analysis");
    return *analysis_;
  }

 private:
  Handle analysis_;
  std::vector<maxpca::Note> new_notes_;
};

}  // namespace bridge
