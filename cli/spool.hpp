#pragma once

#include <cstdio>
#include <memory>
#include <string>

namespace cli {

/// A long file in the making. Its text waits in a file without a name, so that a run which fails or
/// is stopped leaves nothing behind, and the old file whole.
class Spool {
 public:
  explicit Spool(std::string path);

  void add(const std::string& text);

  /// Replaces the file at the path by all that was added.
  void finish();

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  [[noreturn]] void fail() const;

  std::string path_;
  std::unique_ptr<std::FILE, Close> waiting_;
};

}  // namespace cli
