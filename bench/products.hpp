#pragma once

#include <cstddef>

/// The sizes of a product: (rows × terms) by (terms × columns).
struct Shape {
  std::ptrdiff_t rows;
  std::ptrdiff_t terms;
  std::ptrdiff_t columns;
};

/// A square product, and the encoding and decoding of a large fit and of a small one.
inline constexpr Shape shapes[] = {
    {1000, 1000, 1000}, {1000, 1000, 10}, {1000, 10, 1000}, {117, 31, 6}, {117, 6, 31}};

/// Eigen's ordinary product, built for this processor.
[[gnu::visibility("default")]] void native_product(Shape shape, const double* left,
                                                   const double* right, double* result);
[[gnu::visibility("default")]] void native_product(Shape shape, const float* left,
                                                   const float* right, float* result);
