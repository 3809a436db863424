// How each type of option is written on a command line.

#include "flag_values.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include <maxpca/analysis/parse.hpp>
#include <maxpca/io/covariate_file.hpp>
#include <maxpca/io/tables/damage.hpp>
#include <maxpca/io/tables/known_levels.hpp>
#include <maxpca/io/tables/weights.hpp>

#include "terminal.hpp"
#include "text.hpp"

namespace cli {
namespace {

/// A number in plain decimal notation, from `least` to `most`.
std::optional<std::uint64_t> parse_whole_number(const std::string& text, std::uint64_t least,
                                                std::uint64_t most = options::most_count) {
  std::uint64_t value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc{} || stop != end || value < least || value > most) return std::nullopt;
  return value;
}

std::optional<double> parse_number(const std::string& text) {
  char* stop = nullptr;
  const double value = std::strtod(text.c_str(), &stop);
  if (text.empty() || *stop != '\0' || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::optional<std::vector<double>> parse_positive_numbers(const std::string& text) {
  std::vector<double> numbers;
  for (const std::string& item : split_at_commas(text)) {
    numbers.push_back(parse_number(item).value_or(0));
    if (numbers.back() <= 0) return std::nullopt;
  }
  return numbers;
}

/// FIRST:LAST, or one number for both.
std::optional<maxpca::RankRange> parse_run(const std::string& text) {
  const auto first = parse_whole_number(text.substr(0, text.find(':')), 1);
  const auto last = parse_whole_number(text.substr(text.find(':') + 1), first.value_or(1));
  if (!first || !last) return std::nullopt;
  return maxpca::RankRange{static_cast<maxpca::Index>(*first), static_cast<maxpca::Index>(*last)};
}

std::optional<maxpca::Season> parse_months(const std::string& text) {
  const auto first = parse_whole_number(text.substr(0, text.find(':')), 1, 12);
  const auto last = parse_whole_number(text.substr(text.find(':') + 1), 1, 12);
  if (!first || !last) return std::nullopt;
  return maxpca::Season{static_cast<int>(*first), static_cast<int>(*last)};
}

std::optional<std::string> parse_date(const std::string& text) {
  return maxpca::is_period_end(text) ? std::optional(text) : std::nullopt;
}

std::optional<maxpca::io::LongForm> parse_long_form(const std::string& text) {
  const std::vector<std::string> names = split_at_commas(text);
  if (names.size() != 3 || names[0] == names[1] || names[0] == names[2] || names[1] == names[2]) {
    return std::nullopt;
  }
  return maxpca::io::LongForm{names[0], names[1], names[2]};
}

/// NAME=VALUE,…. A name may hold commas and equals signs: it runs up to an "=" that a value
/// follows, or else stands in double quotes.
template <typename Item, typename Parse>
std::optional<std::vector<Item>> parse_named(const std::string& text, Parse parse_value) {
  std::vector<Item> items;
  std::string item;
  for (const std::string& piece : split_at_commas(text)) {
    item += (item.empty() ? "" : ",") + piece;
    const std::size_t sign = item.rfind('=');
    if (sign == std::string::npos || sign == 0) continue;
    std::string name = trimmed(item.substr(0, sign));
    if (name.size() > 1 && name.front() == '"') {
      const auto quotes = std::count(name.begin(), name.end(), '"');
      if (quotes == 1 && text.find('"', text.find(item) + item.size()) != std::string::npos) {
        continue;
      }
      if (quotes == 2 && name.back() == '"') name = name.substr(1, name.size() - 2);
    }
    if (const auto value = parse_value(trimmed(item.substr(sign + 1)))) {
      items.push_back({name, *value});
      item.clear();
    }
  }
  return item.empty() && !items.empty() ? std::optional(items) : std::nullopt;
}

/// Makes the flag for each type.
class FlagMaker {
 public:
  FlagMaker(std::string name, std::string help) : name_(std::move(name)), help_(std::move(help)) {}

  Flag operator()(const options::Switch& type) const {
    return {name_, "", help_, [type](const std::string&) { type.field.set(true); }, Arity::none};
  }

  Flag operator()(const options::Tail& type) const {
    const auto store = [type](const std::string&) { type.field.set(maxpca::Side::lower); };
    return {name_, "", help_, store, Arity::none};
  }

  Flag operator()(const options::YesOrNo& type) const {
    return (*this)(options::choice<bool>(type.field, {{"yes", true}, {"no", false}}));
  }

  template <typename Integer>
  Flag operator()(const options::Whole<Integer>& type) const {
    const auto parse = [least = type.least](const std::string& text) {
      const auto count = parse_whole_number(text, least);
      return count ? std::optional(static_cast<Integer>(*count)) : std::nullopt;
    };
    const std::string expected = "a whole number from " + std::to_string(type.least) + " to " +
                                 std::to_string(options::most_count);
    return parsed("N", expected, type.field, parse);
  }

  Flag operator()(const options::Seed& type) const {
    return parsed("N", "a whole number, 0 or more", type.field,
                  [](const std::string& text) { return parse_whole_number(text, 0, UINT64_MAX); });
  }

  Flag operator()(const options::Number& type) const {
    return parsed("X", type.range.words, type.field, [range = type.range](const std::string& text) {
      const std::optional<double> number = parse_number(text);
      return number && range.holds(*number) ? number : std::nullopt;
    });
  }

  Flag operator()(const options::PositiveNumbers& type) const {
    return parsed("X,Y,...", "positive numbers with commas between them", type.field,
                  parse_positive_numbers);
  }

  Flag operator()(const options::Choice& type) const {
    std::string all;
    for (const std::string& word : type.words) all += (all.empty() ? "" : "|") + hyphenated(word);
    const auto parse = [words = type.words](const std::string& text) -> std::optional<std::size_t> {
      for (std::size_t place = 0; place < words.size(); ++place) {
        if (hyphenated(words[place]) == text) return place;
      }
      return std::nullopt;
    };
    return parsed(all, "one of " + all, type.place, parse);
  }

  Flag operator()(options::Notation type) const {
    std::string& expected = type.expected;
    expected.erase(std::remove(expected.begin(), expected.end(), '"'), expected.end());
    const auto store = [type, name = name_](const std::string& text) {
      if (type.set(text)) return;
      throw UsageError(name + " must be " + type.expected + ", got '" + text + "'");
    };
    return {name_, type.placeholder, help_, store};
  }

  /// They may be given with commas, or by repeating the flag.
  Flag operator()(const options::Names& type) const {
    const auto store = [type, items = std::vector<std::string>()](const std::string& list) mutable {
      for (const std::string& item : split_at_commas(list)) {
        if (!item.empty() || list.empty()) items.push_back(item);
      }
      type.field.set(items);
    };
    return {name_, "A,B,...", help_, store, Arity::one_each_time};
  }

  Flag operator()(const options::Date& type) const {
    return parsed("DATE", "a date such as 1961, 1961-04 or 1961-04-01", type.field, parse_date);
  }

  Flag operator()(const options::Ranks& type) const {
    return parsed("FIRST:LAST", "FIRST:LAST with 1 <= FIRST <= LAST", type.field, parse_run);
  }

  Flag operator()(const options::Years& type) const {
    const auto set = [type](const std::string& text) {
      const auto years = parse_run(text);
      if (!years) return false;
      if (text.find(':') != std::string::npos) type.first.set(years->first);
      type.last.set(years->last.value_or(years->first));
      return true;
    };
    const std::string expected = "a whole number from 1 to " + std::to_string(options::most_count) +
                                 ", or FIRST:LAST with 1 <= FIRST <= LAST";
    return (*this)(options::Notation{"N|FIRST:LAST", expected, set});
  }

  Flag operator()(const options::Months& type) const {
    return parsed("FIRST:LAST", "months from 1 to 12, as in 6:8", type.field, parse_months);
  }

  Flag operator()(const options::LongColumns& type) const {
    return parsed("STATION,TIME,VALUE", "three columns, as in site,date,flow", type.field,
                  parse_long_form);
  }

  Flag operator()(const options::Levels& type) const {
    const auto parse = [or_one_for_all = type.or_one_for_all](const std::string& text) {
      const bool for_all = or_one_for_all && maxpca::parse_level(trimmed(text));
      return parse_named<maxpca::NamedLevel>(for_all ? "*=" + text : text, maxpca::parse_level);
    };
    const std::string form = type.or_one_for_all ? "LEVEL|NAME=LEVEL,..." : "NAME=LEVEL,...";
    return parsed(form, form + " with levels such as 250, 0.1% or 100y", type.field, parse);
  }

  Flag operator()(const options::Weights& type) const {
    return parsed("NAME=WEIGHT,...", "NAME=WEIGHT,...", type.field, [](const std::string& text) {
      return parse_named<maxpca::NamedWeight>(text, parse_number);
    });
  }

  Flag operator()(const options::KnownLevels& type) const {
    const auto store = [type](const std::string& path) {
      type.field.set(maxpca::io::read_known_levels(input_path(path)));
    };
    return {name_, "FILE", help_, store};
  }

  Flag operator()(const options::Damage& type) const {
    const auto store = [type](const std::string& path) {
      type.field.set(maxpca::io::read_damage(input_path(path)));
    };
    return {name_, "FILE", help_, store};
  }

  Flag operator()(const options::CountingWeights& type) const {
    const auto store = [type](const std::string& text) {
      if (text == "area") return type.by_area.set(true);
      const auto named = parse_named<maxpca::NamedWeight>(text, parse_number);
      type.field.set(named ? *named : maxpca::io::read_weights(input_path(text)));
    };
    return {name_, "area|FILE|NAME=WEIGHT,...", help_, store};
  }

  Flag operator()(const options::CovariateSeries& type) const {
    const auto store = [type](const std::string& text) {
      type.field.set(text == "time" ? maxpca::Covariate::time()
                                    : maxpca::io::read_covariate(input_path(text)));
    };
    return {name_, "FILE|time", help_, store};
  }

 private:
  /// A flag whose text `parse` turns into a value, or into nothing if it is not `expected`.
  template <typename Value, typename Parse>
  Flag parsed(const std::string& placeholder, const std::string& expected,
              const options::Field<Value>& field, Parse parse) const {
    const auto set = [field, parse](const std::string& text) {
      std::optional<Value> value = parse(text);
      if (!value) return false;
      field.set(std::move(*value));
      return true;
    };
    return (*this)(options::Notation{placeholder, expected, set});
  }

  std::string name_;
  std::string help_;
};

}  // namespace

Flag flag_of_type(const std::string& name, const options::Type& type, const std::string& help) {
  return std::visit(FlagMaker(name, help), type);
}

}  // namespace cli
