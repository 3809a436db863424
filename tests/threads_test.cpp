#include <atomic>
#include <stdexcept>
#include <thread>

#include <maxpca/risk/ask.hpp>
#include <maxpca/select/bootstrap.hpp>

#include "support/catalogues.hpp"
#include "support/reference.hpp"

namespace {

using namespace maxpca;
using namespace support;

TEST_CASE("an interrupt is checked on the calling thread, and ends the helpers' endless calls") {
  struct Stop {};
  detail::Workers workers(3);
  const std::thread::id caller = std::this_thread::get_id();
  std::atomic<int> begun{0};
  const Interruptible watch([&] {
    if (std::this_thread::get_id() != caller) throw std::logic_error("checked on a helper");
    if (begun == 3) throw Stop();
  });
  const auto endless = [&](Index /*index*/) {
    for (++begun;; std::this_thread::yield()) Interruptible::check();
  };
  CHECK_THROWS_AS(workers.for_each(3, endless), Stop);
}

TEST_CASE("the parallel loop makes each call once, also inside itself") {
  detail::Workers workers(GENERATE(1, 2, 5));
  std::vector<int> calls(60);
  for (int round = 0; round < 50; ++round) {
    workers.for_each(6, [&](Index i) {
      workers.for_each(10, [&](Index j) { ++detail::at(calls, 10 * i + j); });
    });
  }
  CHECK(calls == std::vector<int>(60, 50));
}

TEST_CASE("an exception in a worker reaches the caller, and the loop can be used again") {
  detail::Workers workers(3);
  const auto caller = std::this_thread::get_id();
  std::atomic<bool> thrown{false};
  const auto body = [&](Index) {
    while (std::this_thread::get_id() == caller && !thrown) std::this_thread::yield();
    if (std::this_thread::get_id() == caller) return;
    thrown = true;
    throw std::runtime_error("from a worker");
  };
  CHECK_THROWS_WITH(workers.for_each(9, body), "from a worker");
  std::atomic<Index> sum{0};
  workers.for_each(10, [&](Index i) { sum += i; });
  CHECK(sum == 45);
}

TEST_CASE("one seed gives the same bits on 1, 2 and 5 threads") {
  struct Case {
    Solver solver;
    Index starts;
    Index variables;
    double level;
  };
  // The last is one start on several tiles, which the threads share.
  const Case given = GENERATE(Case{Solver::automatic, 8, 9, 20}, Case{Solver::slsqp, 4, 4, 20},
                              Case{Solver::automatic, 1, 40, 3});
  const MatrixXd data = with_gaps(sample_logistic(given.variables, 0.5, 600), 0.05, 1);
  const auto on_threads = [&](int threads) {
    FitOptions options;
    options.solver = given.solver;
    options.starts = given.starts;
    options.threads = threads;
    return fit(data, 3, options, {Threshold::level(given.level), Norm::max, Missing::mask});
  };
  const auto one = on_threads(1);
  for (const int threads : {2, 5}) {
    const auto many = on_threads(threads);
    CHECK(distance(many.model.decoder(), one.model.decoder()) == 0);
    CHECK(distance(many.model.encoder(), one.model.encoder()) == 0);
    CHECK(many.start_losses == one.start_losses);
  }
}

TEST_CASE("a wide fit for least-error codes has the same bits on 1 and 3 threads") {
  const auto measure =
      estimate_spectral_measure(sample_logistic(512, 0.3, 140), Threshold::level(2));
  const auto on_threads = [&](int threads) {
    FitOptions options;
    options.starts = 2;
    options.hops = 1;
    options.codes = Codes::best;
    options.threads = threads;
    return fit(measure, 2, options).model;
  };
  CHECK(distance(on_threads(1).decoder(), on_threads(3).decoder()) == 0);
}

TEST_CASE("one seed gives the same law and the same answers on 1 and 3 threads") {
  const MatrixXd data = with_gaps(sample_logistic(3, 0.5, 300).array().log(), 0.05, 1);
  const auto on_threads = [&](int threads) {
    DataModelOptions fitting;
    fitting.estimate.missing = Missing::mask;
    fitting.fit.threads = threads;
    const DataModel fitted = fit_data_model(data, {"a", "b", "c"}, 1, fitting);
    RiskOptions asking;
    asking.threads = threads;
    const Question count = Question::at_least(2, {{"*", 6}});
    std::vector<Answer> answers = ask(fitted, {count, count}, asking);
    for (const Question& alone : {count, Question::sum_above({{"*", 1}}, 6)})
      answers.push_back(ask(fitted, alone, asking));
    std::vector<double> figures;
    for (const Answer& answer : answers) {
      figures.insert(figures.end(),
                     {answer.probability, answer.interval->upper, answer.check->expected});
    }
    return figures;
  };
  CHECK(on_threads(3) == on_threads(1));
}

TEST_CASE("the callback runs on the caller's thread, and can stop a fit or throw") {
  const auto measure = estimate_spectral_measure(sample_logistic(6, 0.5, 300));
  const auto caller = std::this_thread::get_id();
  FitOptions options;
  options.threads = 3;
  options.solver = GENERATE(Solver::automatic, Solver::slsqp);
  std::vector<double> fractions;
  options.progress = [&](const Progress& progress) {
    fractions.push_back(std::this_thread::get_id() == caller ? progress.fraction : -1);
    return true;
  };
  fit_path(measure, 1, 2, options);
  CHECK(fractions.front() >= 0);
  CHECK(std::is_sorted(fractions.begin(), fractions.end()));
  CHECK(fractions.back() == 1);

  options.starts = 100000;
  double best_seen = HUGE_VAL;
  options.progress = [&](const Progress& progress) {
    return std::isinf(best_seen = progress.best_loss);
  };
  const auto stopped = fit(measure, 2, options);
  CHECK(stopped.status == Status::stopped);
  CHECK(stopped.work.starts < 100000);
  CHECK(stopped.loss <= best_seen * (1 + 1e-6));
  CHECK(fit_path(measure, 1, 4, options).size() == 1);

  options.progress = [](const Progress&) -> bool { throw std::runtime_error("from the callback"); };
  CHECK_THROWS_WITH(fit(measure, 2, options), "from the callback");
}

TEST_CASE("catalogues and scenarios have the same bits on any number of threads") {
  const Dependence law{Family::student, 3, 0.9, 0};
  const DataModel fitted =
      model_with_law(sample_logistic(3, 0.5, 200), {{{0, 1, 2}, law, {{law}}}});
  const EventSet alone = draw_catalogue(fitted, 4000, {{}, {}, 1, 1});
  const EventSet shared = draw_catalogue(fitted, 4000, {{}, {}, 1, 3});
  CHECK(alone.values == shared.values);
  CHECK(alone.dates.back().day == shared.dates.back().day);
  CHECK(draw_scenarios(fitted, 900, {{"v0", 1e4}}, {{}, 1, 1}).values ==
        draw_scenarios(fitted, 900, {{"v0", 1e4}}, {{}, 1, 3}).values);
}

TEST_CASE("a bootstrap on threads equals its replicates taken one by one") {
  const MatrixXd data = sample_logistic(4, 0.5, 200);
  const auto reference = fit(data, 2);
  BootstrapOptions options;
  options.replicates = 6;
  options.block_length = 5;
  options.fit.starts = 1;
  options.fit.threads = 3;
  std::vector<Replicate> replicates;
  for (Index r = 0; r < 6; ++r)
    replicates.push_back(bootstrap_replicate(data, reference, r, options));
  const BootstrapResult together = bootstrap(data, reference, options);
  CHECK(together.loss.upper == summarize_bootstrap(reference, replicates).loss.upper);
  CHECK(distance(together.decoder.lower,
                 summarize_bootstrap(reference, replicates).decoder.lower) == 0);

  options.replicates = 100000;
  options.fit.progress = [](const Progress& progress) { return progress.fraction == 0; };
  CHECK(bootstrap(data, reference, options).replicates < 100000);
}

}  // namespace
