#include <nlohmann/json.hpp>

#include <maxpca/io/models/detail/parse_json.hpp>
#include <maxpca/io/models/detail/write_model.hpp>
#include <maxpca/io/models/model_file.hpp>

#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

std::string packed_file() { return read_file(test_file("io/models/version2_packed.json")); }

TEST_CASE("whole numbers of any size come back from their bits") {
  auto random = random_stream(1);
  for (unsigned width = 0; width < 64; ++width) {
    std::vector<std::uint64_t> numbers(width * 3 + 1);
    for (std::uint64_t& number : numbers) number = random.bits() >> width >> random.below(9);
    io::detail::BitWriter writer;
    writer.put_numbers(numbers);
    const std::string text = writer.finish();
    io::detail::BitReader reader(text);
    CHECK(reader.get_numbers(numbers.size()) == numbers);
    CHECK(reader.is_at_end());
  }
}

TEST_CASE("long lists are read as the JSON parser reads them, or are refused as it refuses them") {
  std::string start;
  for (int i = 0; i < 150; ++i) start += std::to_string(i) + ',';
  for (const char* last : {"7",
                           "-7",
                           "-0",
                           "0.1",
                           "-0.0",
                           "1e-320",
                           "1E+22",
                           "null",
                           " 2",
                           "true",
                           "[1]",
                           "18446744073709551615",
                           "0.30000000000000004",
                           "01",
                           "1.",
                           ".5",
                           "+1",
                           "1e",
                           "",
                           "-",
                           "1e999",
                           "nan",
                           "1x"}) {
    const std::string list = '[' + start + last + ']';
    std::string text = R"({"a]\"[":[[],)";
    text.append(list).append(R"(,[2]],"b":)").append(list).append("}");
    INFO(last);
    if (nlohmann::json::accept(text)) {
      CHECK(io::detail::parse_json(text).dump() == nlohmann::json::parse(text).dump());
    } else {
      CHECK_THROWS_AS(io::detail::parse_json(text), io::Error);
    }
  }
}

TEST_CASE("a text that looks like the mark of a long list stays a text") {
  const nlohmann::json whole{{"long", std::vector<int>(500, 7)},
                             {"name",
                              {std::string("\0"
                                           "0",
                                           2)}}};
  CHECK(io::detail::parse_json(whole.dump()) == whole);
}

TEST_CASE("a packed model is the plain one, for numbers of every kind") {
  MatrixXd data = sample_logistic(6, 0.5, 300);
  data.col(1) = (100 * data.col(1)).array().round() / 100 - 2;
  data.col(2) = data.col(2).array().floor();
  data.col(3) = (1e-7 * data.col(3)).cast<float>().cast<double>();
  data.col(4) = 1e200 * data.col(4).array().log();
  for (double& value : data.col(0)) value = io::detail::as_decimal(static_cast<float>(value));
  data.col(5) = (1000 * data.col(5)).array().round() / 1000;
  DataModelOptions options;
  options.side = GENERATE(Side::upper, Side::lower);
  options.estimate.missing = Missing::mask;
  options.fit.codes = Codes::best;
  DataModel fitted =
      fit_data_model(with_gaps(data, 0.1, 1), {"a", "b", "c", "d", "e", "f"}, 2, options);
  const std::string plain = io::format_model(fitted);
  const std::string packed = io::detail::model_text(fitted, true, 2);
  const std::size_t codes = packed.find("\"columns\"") - packed.find("\"atom_codes\"");
  CHECK(packed.size() - codes < plain.size() / 2);  // The plain file has no codes.
  CHECK(nlohmann::json::parse(io::format_model(io::parse_model(packed))) ==
        nlohmann::json::parse(plain));
  CHECK(io::parse_model(packed).model.codes() == Codes::best);

  fitted.measure.radii(0) *= 2;  // The atoms no longer follow from the record.
  CHECK_THAT(io::detail::model_text(fitted, true, 1), !says("columns"));
}

TEST_CASE("numbers with a few significant digits come back, and take the bits of those digits") {
  constexpr Index rows = 3000;
  const int digits = GENERATE(3, 9, 14);
  const double unit = GENERATE(1e-6, 1.0, -1e12);
  auto random = random_stream(1);
  Eigen::VectorXd values(rows);
  for (double& value : values)
    value = *text::number(text::significant(unit / random.exponential(), digits));
  values.head(2) << 0, unit;
  detail::Workers workers(1);
  const detail::RankedColumn ranks = detail::ranked_record(values, workers).front();
  std::vector<double> record(values.begin(), values.end());
  std::sort(record.rbegin(), record.rend());
  const std::string text = *io::detail::packed(record, ranks);
  const io::detail::Column column = io::detail::unpacked_column(text, rows);
  CHECK(column.record == record);
  CHECK(column.ranks.places == ranks.places);
  // A letter holds 1.8 digits. The spread over powers of ten, and the codes, cost under one more.
  CHECK(static_cast<double>(text.size()) / rows < digits / 1.8 + (digits > 3 ? 0.3 : 1));
}

TEST_CASE("floats that were read as decimals take no more room than floats") {
  const Eigen::VectorXd floats = sample_logistic(1, 1, 2000).cast<float>().cast<double>();
  const auto size = [](const Eigen::VectorXd& values) {
    detail::Workers workers(1);
    std::vector<double> record(values.begin(), values.end());
    std::sort(record.rbegin(), record.rend());
    return io::detail::packed(record, detail::ranked_record(values, workers).front())->size();
  };
  CHECK(size(floats.unaryExpr(&io::detail::as_decimal)) == size(floats));
}

TEST_CASE("a model whose incomplete rows were dropped is packed too, and keeps the data's rows") {
  DataModelOptions options;
  options.estimate.missing = Missing::drop_rows;
  const MatrixXd data = with_gaps(sample_logistic(4, 0.5, 400), 0.05, 1);
  const DataModel fitted = fit_data_model(data, {"a", "b", "c", "d"}, 2, options);
  REQUIRE(fitted.law->rows() < data.rows());
  const std::string packed = io::detail::model_text(fitted, true, 1);
  CHECK_THAT(packed, says("columns"));
  CHECK(io::format_model(io::parse_model(packed)) == io::format_model(fitted));
}

TEST_CASE("a stored packed model opens whole, also after another tool rewrote it") {
  auto plain = nlohmann::json::parse(read_file(test_file("io/models/version2.json")));
  plain["version"] = io::model_version;
  for (const std::string& text : {packed_file(), nlohmann::json::parse(packed_file()).dump(2)}) {
    CHECK(nlohmann::json::parse(io::format_model(io::parse_model(text))) == plain);
  }
  std::string packed = packed_file();
  packed.replace(packed.find("\"version\": 2"), 12, "\"version\": 3");
  CHECK(io::detail::model_text(io::parse_model(packed_file()), true, 1) == packed);
}

TEST_CASE("a damaged packed model gets an error that names the place") {
  const auto whole = nlohmann::json::parse(packed_file());
  const auto with = [&](const char* place, const nlohmann::json& value) {
    nlohmann::json json = whole;
    json[nlohmann::json::json_pointer(place)] = value;
    return io::parse_model(json.dump());
  };
  const std::string column = whole["columns"][1];
  CHECK_THROWS_WITH(with("/columns/1", column.substr(0, column.size() - 9)),
                    says("'columns[1]'") && says("too early"));
  CHECK_THROWS_WITH(with("/columns/1", column + "AA"), says("goes on"));
  CHECK_THROWS_WITH(with("/columns/1", "!" + column), says("Base64"));
  CHECK_THROWS_WITH(with("/columns/-", column), says("one for each column"));
  CHECK_THROWS_WITH(with("/measure/observations", 100'000'000), says("too short"));
  CHECK_THROWS_WITH(with("/measure/rows/0", 99'999), says("'measure.rows'"));
  CHECK_THROWS_WITH(io::parse_model(packed_file().substr(0, packed_file().size() - 30)),
                    says("cut short"));
}

}  // namespace
