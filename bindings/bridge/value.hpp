#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include <Eigen/Core>

namespace maxpca {
class Analysis;
}

namespace bridge {

class Value;
struct Field;

using List = std::vector<Value>;
using Record = std::vector<Field>;
using Wholes = std::vector<std::int64_t>;
using Numbers = std::vector<double>;
using Texts = std::vector<std::string>;

/// A matrix may be most of the memory, so it is handed over and never copied.
using Grid = std::shared_ptr<Eigen::MatrixXd>;

/// An analysis, which a language holds without looking into it.
using Handle = std::shared_ptr<const maxpca::Analysis>;

/// A function of the caller's, which the library may keep, and call on any thread.
using Function = std::shared_ptr<const std::function<Value(const Value&)>>;

struct Bytes {
  std::string bytes;
};

/// What passes between a language and the library: the kinds of data that both Python and R have.
class Value {
 public:
  using Content = std::variant<std::monostate, bool, std::int64_t, double, std::string, Bytes,
                               Wholes, Numbers, Texts, Grid, List, Record, Handle, Function>;

  Value() = default;
  Value(bool truth) : content_(truth) {}
  Value(double number) : content_(number) {}
  Value(const char* text) : content_(std::string(text)) {}
  Value(std::string text) : content_(std::move(text)) {}
  Value(Bytes bytes) : content_(std::move(bytes)) {}
  Value(Wholes wholes) : content_(std::move(wholes)) {}
  Value(Numbers numbers) : content_(std::move(numbers)) {}
  Value(Texts texts) : content_(std::move(texts)) {}
  Value(Grid grid) : content_(std::move(grid)) {}
  Value(List items);
  Value(Record fields);
  Value(Handle analysis) : content_(std::move(analysis)) {}
  Value(Function function) : content_(std::move(function)) {}
  Value(Eigen::MatrixXd matrix) : content_(std::make_shared<Eigen::MatrixXd>(std::move(matrix))) {}
  Value(const Eigen::VectorXd& vector)
      : content_(Numbers(vector.data(), vector.data() + vector.size())) {}

  template <typename Whole, std::enable_if_t<std::is_integral_v<Whole>, bool> = true>
  Value(Whole whole) : content_(static_cast<std::int64_t>(whole)) {}

  template <typename Item>
  Value(std::optional<Item> item) : Value(item ? Value(std::move(*item)) : Value()) {}

  bool is_null() const { return content_.index() == 0; }
  const Content& content() const { return content_; }

  /// The content, if it is of this kind.
  template <typename Kind>
  const Kind* as() const {
    return std::get_if<Kind>(&content_);
  }

 private:
  Content content_;
};

struct Field {
  std::string name;
  Value value;
};

inline Value::Value(List items) : content_(std::move(items)) {}
inline Value::Value(Record fields) : content_(std::move(fields)) {}

/// One member of each item, as the column of a table.
template <typename Column, typename Items, typename Member>
Column column_of(const Items& items, Member member) {
  Column column;
  column.reserve(items.size());
  for (const auto& item : items) column.emplace_back(std::invoke(member, item));
  return column;
}

}  // namespace bridge
