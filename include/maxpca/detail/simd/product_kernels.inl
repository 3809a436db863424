// The register-blocked product, compiled for each instruction set by product_kernels.hpp.

template <typename T>
inline constexpr Index lanes = vector_bytes / static_cast<int>(sizeof(T));

/// `Rows` rows of a product, `Vectors` vectors wide, with all their sums held in registers.
template <Addition Add, int Rows, int Vectors, typename T>
MAXPCA_ALWAYS_INLINE void multiply_block(const Product<T>& product, Index first_row, Index offset) {
  using Values = decltype(splat(T{}));
  T* const out = product.out + first_row * product.out_step + offset;
  const Index out_step = product.out_step;
  Values sums[Rows][Vectors];
  MAXPCA_UNROLL
  for (int r = 0; r < Rows; ++r) {
    MAXPCA_UNROLL
    for (int v = 0; v < Vectors; ++v) {
      sums[r][v] = product.accumulate ? load(out + r * out_step + v * lanes<T>) : splat(T{0});
    }
  }
  for (Index t = 0; t < product.terms; ++t) {
    const T* in = product.in + t * product.in_step + offset;
    const T* factors = product.factors + first_row * product.row_step + t * product.term_step;
    MAXPCA_UNROLL
    for (int r = 0; r < Rows; ++r) {
      const Values factor = splat(factors[r * product.row_step]);
      MAXPCA_UNROLL
      for (int v = 0; v < Vectors; ++v) {
        if constexpr (Add == Addition::sum) {
          sums[r][v] = multiply_add(factor, load(in + v * lanes<T>), sums[r][v]);
        } else {
          sums[r][v] = larger(factor * load(in + v * lanes<T>), sums[r][v]);
        }
      }
    }
  }
  MAXPCA_UNROLL
  for (int r = 0; r < Rows; ++r) {
    MAXPCA_UNROLL
    for (int v = 0; v < Vectors; ++v) store(out + r * out_step + v * lanes<T>, sums[r][v]);
  }
}

/// A whole product on runs of `width` numbers, a multiple of `Vectors` vectors: blocks of `Rows`
/// rows while they fit, then ever smaller ones.
template <Addition Add, int Rows, int Vectors, typename T>
void multiply(const Product<T>& given, Index width, Index row = 0) {
  const Product<T> product = given;  // A local copy, which no store can alias.
  for (; row + Rows <= product.rows; row += Rows) {
    for (Index offset = 0; offset < width; offset += Vectors * lanes<T>) {
      multiply_block<Add, Rows, Vectors>(product, row, offset);
    }
  }
  if constexpr (Rows > 1) {
    if (row < product.rows) multiply<Add, Rows / 2, Vectors>(product, width, row);
  }
}

/// Whether all entries are finite and have no sign. It reads them as integers, since two OR-ed
/// words then tell all, and a loop of a fixed length is vectorised even at -O2.
template <typename T>
bool is_plainly_valid(Tag /*isa*/, Columns<const T> matrix) {
  using Bits = std::conditional_t<sizeof(T) == 8, std::uint64_t, std::uint32_t>;
  constexpr Bits exponent_step = Bits{1} << (std::numeric_limits<T>::digits - 1);
  Bits signs[lanes<T>] = {};
  for (Index column = 0; column < matrix.columns; ++column) {
    const T* entries = matrix.data + column * matrix.step;
    Index row = 0;
    Bits bits[lanes<T>];
    for (; row + lanes<T> <= matrix.rows; row += lanes<T>) {
      std::memcpy(bits, entries + row, sizeof bits);
      // The largest exponent, that of infinity and NaN, carries into the sign.
      for (Index j = 0; j < lanes<T>; ++j) signs[j] |= bits[j] | (bits[j] + exponent_step);
    }
    for (; row < matrix.rows; ++row) {
      if (!(entries[row] >= 0 && entries[row] <= std::numeric_limits<T>::max())) return false;
    }
  }
  Bits any = 0;
  for (const Bits sign : signs) any |= sign;
  return any >> (8 * sizeof(T) - 1) == 0;
}

/// Copies up to `Height` numbers of each of `columns` columns.
template <Index Height, typename T>
void copy_strip(const T* from, Index from_step, T* to, Index to_step, Index rows, Index columns) {
  for (Index column = 0; column < columns; ++column, from += from_step, to += to_step) {
    if (rows < Height) {
      std::copy_n(from, rows, to);
      continue;
    }
    MAXPCA_UNROLL
    for (Index row = 0; row < Height; row += lanes<T>) store(to + row, load(from + row));
  }
}

/// result = left · right under either addition, for at least one term. A strip of `left`'s rows is
/// copied side by side, so that it stays in the cache while all columns of `right` pass by.
template <Addition Add, typename T>
void multiply_columns(Columns<const T> left, Columns<const T> right, Columns<T> result) {
  constexpr int vectors = vector_registers / 8;
  constexpr Index height = vectors * lanes<T>;
  constexpr Index depth = 1024;
  Buffer<T> strip = make_buffer<T>(height * std::min(depth, left.columns));
  Buffer<T> last_rows = make_buffer<T>(left.rows % height == 0 ? 0 : height * right.columns);

  for (Index row = 0; row < left.rows; row += height) {
    const Index rows = std::min(height, left.rows - row);
    T* const out = rows == height ? result.data + row : last_rows.data();
    const Index out_step = rows == height ? result.step : height;
    for (Index term = 0; term < left.columns; term += depth) {
      const Index terms = std::min(depth, left.columns - term);
      copy_strip<height>(left.data + term * left.step + row, left.step, strip.data(), height, rows,
                         terms);
      const Product<T> product{right.data + term, right.step, 1,   right.columns, terms,
                               strip.data(),      height,     out, out_step,      term > 0};
      multiply<Add, 6, vectors>(product, height);
    }
    if (rows < height) {
      copy_strip<height>(out, height, result.data + row, result.step, rows, right.columns);
    }
  }
}

template <typename T>
void max_product(Tag /*isa*/, Columns<const T> left, Columns<const T> right, Columns<T> result) {
  multiply_columns<Addition::maximum>(left, right, result);
}

template <typename T>
void sum_product(Tag /*isa*/, Columns<const T> left, Columns<const T> right, Columns<T> result) {
  multiply_columns<Addition::sum>(left, right, result);
}
