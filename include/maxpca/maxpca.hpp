#pragma once

/// \file
/// Includes everything but io/ and report/, which deal with files.

/// \namespace maxpca
/// Principal component analysis of extremes, and the risk of joint ones. Most work needs only a
/// Dataset and analyse(), which gives an Analysis.
///
/// A row is an observation and a column a variable, and indices count from 0. A bad argument throws
/// std::invalid_argument. All headers use these types:
///
/// | type | is |
/// |---|---|
/// | `Index` | `Eigen::Index`, a signed integer for sizes and places |
/// | `Matrix<Scalar>` | a dynamic Eigen matrix that is always stored by columns |
/// | `Vector<Scalar>` | a dynamic Eigen column vector |
/// | `Mask` | a dynamic Eigen array of `bool`, true where a cell is observed |
///
/// The formulas use these symbols:
///
/// | symbol | means |
/// |---|---|
/// | n, d, p | the numbers of rows, variables and components; p is the rank |
/// | a_i, m | an atom, which is an extreme row scaled to size 1, and the number of atoms |
/// | W, B | the p × d encoder and the d × p decoder of a Model |
/// | ⋄ | the matrix product with the maximum in place of the sum; see max_product() |
/// | ∨-span | all entrywise maxima of non-negative multiples of some vectors |
/// | σ_k | the Fréchet scale of variable k; see SpectralMeasure::scales |
///
/// The paper that comments refer to is Reinbott and Janßen's on max-stable PCA.

/// \namespace maxpca::io
/// Reads and writes tables, station records and model files. Start with read_dataset(). A fault in
/// a file throws an Error.

#include <maxpca/algebra/max_product.hpp>
#include <maxpca/algebra/span.hpp>
#include <maxpca/analysis/analysis.hpp>
#include <maxpca/analysis/cells.hpp>
#include <maxpca/analysis/describe.hpp>
#include <maxpca/analysis/parse.hpp>
#include <maxpca/analysis/shared_notes.hpp>
#include <maxpca/arithmetic.hpp>
#include <maxpca/baselines/compare.hpp>
#include <maxpca/baselines/cooley_thibaud.hpp>
#include <maxpca/baselines/drees_sabourin.hpp>
#include <maxpca/baselines/janssen_wan.hpp>
#include <maxpca/baselines/linear_pca.hpp>
#include <maxpca/conditions/conditions.hpp>
#include <maxpca/conditions/covariate.hpp>
#include <maxpca/data/dataset.hpp>
#include <maxpca/data/diagnose.hpp>
#include <maxpca/data/events.hpp>
#include <maxpca/data/prepare.hpp>
#include <maxpca/fit/fit.hpp>
#include <maxpca/fit/loss.hpp>
#include <maxpca/fit/model.hpp>
#include <maxpca/fit/options.hpp>
#include <maxpca/fit/reconstructed_law.hpp>
#include <maxpca/fit/result.hpp>
#include <maxpca/fit/upper_bound.hpp>
#include <maxpca/interrupt.hpp>
#include <maxpca/law/dependence.hpp>
#include <maxpca/law/joint_law.hpp>
#include <maxpca/margins/known_level.hpp>
#include <maxpca/margins/margin.hpp>
#include <maxpca/margins/margins.hpp>
#include <maxpca/margins/ranks.hpp>
#include <maxpca/margins/side.hpp>
#include <maxpca/margins/tail.hpp>
#include <maxpca/message.hpp>
#include <maxpca/note.hpp>
#include <maxpca/risk/answer.hpp>
#include <maxpca/risk/ask.hpp>
#include <maxpca/risk/backtest.hpp>
#include <maxpca/risk/catalogue.hpp>
#include <maxpca/risk/damage.hpp>
#include <maxpca/risk/data_model.hpp>
#include <maxpca/risk/design.hpp>
#include <maxpca/risk/events.hpp>
#include <maxpca/risk/fit_data_model.hpp>
#include <maxpca/risk/level_table.hpp>
#include <maxpca/risk/loss_piece.hpp>
#include <maxpca/risk/losses.hpp>
#include <maxpca/risk/probability.hpp>
#include <maxpca/risk/question.hpp>
#include <maxpca/risk/rarity.hpp>
#include <maxpca/risk/return_levels.hpp>
#include <maxpca/risk/rolling.hpp>
#include <maxpca/risk/scenarios.hpp>
#include <maxpca/risk/tail_dependence.hpp>
#include <maxpca/select/bootstrap.hpp>
#include <maxpca/select/decluster.hpp>
#include <maxpca/select/held_out.hpp>
#include <maxpca/select/intervals.hpp>
#include <maxpca/select/match.hpp>
#include <maxpca/select/rank.hpp>
#include <maxpca/select/stability.hpp>
#include <maxpca/simulate/husler_reiss.hpp>
#include <maxpca/simulate/logistic.hpp>
#include <maxpca/simulate/max_linear.hpp>
#include <maxpca/spectral/estimate.hpp>
#include <maxpca/spectral/law.hpp>
#include <maxpca/spectral/measure.hpp>
#include <maxpca/spectral/norm.hpp>
#include <maxpca/spectral/threshold.hpp>
#include <maxpca/spectral/transform.hpp>
#include <maxpca/text.hpp>
#include <maxpca/version.hpp>
