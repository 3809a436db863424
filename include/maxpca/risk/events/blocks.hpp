#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include <maxpca/risk/events/catalogue_plan.hpp>
#include <maxpca/risk/interval/tail_uncertainty.hpp>

namespace maxpca::detail {

/// The law from which some years of a catalogue are drawn.
struct BlockLaw {
  std::shared_ptr<const Copula> copula;  ///< Null for the fitted one.
  std::vector<MarginReplicate> margins;  ///< Empty for the fitted ones.
  Vector<double> chances;                ///< Of each variable's level.
  YearLaw years;
  std::unique_ptr<ExceedanceSampler> sampler;  ///< Null if no level can be passed.
};

/// Draws margins and a copula that could as well have produced the record, for each block of years.
class BlockLaws {
 public:
  BlockLaws(const DataModel& fitted, const CataloguePlan& plan, std::uint64_t seed,
            Workers& workers)
      : fitted_(fitted), plan_(plan), seed_(seed), tails_(fitted.variables.size()) {
    workers.for_each(size_of(tails_), [&](Index k) {
      at(tails_, k).emplace(fitted.margins[k], at(fitted.law->record(), k));
    });
  }

  /// A level in years stays as rare in each block, and one in data units stays as high.
  BlockLaw operator[](Index block) const {
    Random random(seed_, Stream::block, block);
    Matrix<double> noise(Batches(fitted_.law->rows()).count(), 4);
    for (double& z : entries(noise)) z = draw_normal(random);
    BlockLaw law{fitted_.law->copula().redrawn({random.bits(), Stream::block}),
                 {},
                 plan_.chances(),
                 plan_.year_law().moved(draw_normal(random)),
                 {}};
    for (const std::optional<TailUncertainty>& tail : tails_)
      law.margins.push_back(tail->drawn(block, noise));

    for (const Limit& limit : plan_.query().limits) {
      if (limit.in_data_units)
        law.chances(limit.variable) = at(law.margins, limit.variable).chance(limit.level);
    }
    const Copula& copula = law.copula ? *law.copula : fitted_.law->copula();
    law.sampler = plan_.sampler(copula, law.chances);
    return law;
  }

 private:
  const DataModel& fitted_;
  const CataloguePlan& plan_;
  std::uint64_t seed_;
  std::vector<std::optional<TailUncertainty>> tails_;
};

}  // namespace maxpca::detail
