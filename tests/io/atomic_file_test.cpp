#include <csignal>
#include <filesystem>
#include <iterator>
#include <string>

#include <maxpca/io/atomic_file.hpp>

#include "support/catch.hpp"
#include "support/files.hpp"

#ifdef _POSIX_VERSION
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#endif

using maxpca::io::write_atomically;

namespace {

auto files_in(const support::ScratchFolder& folder) {
  return std::distance(std::filesystem::directory_iterator(folder.path()), {});
}

}  // namespace

TEST_CASE("a file is made or replaced, and nothing else is left") {
  const support::ScratchFolder folder;
  for (const std::string bytes : {"first\r\n", "2", ""}) {
    write_atomically(folder.file("m.json"), bytes);
    CHECK(support::read_file(folder.file("m.json")) == bytes);
  }
  CHECK_THROWS_WITH(write_atomically(folder.file("absent/m.json"), "x"), says("absent"));
  CHECK_THROWS_AS(write_atomically(folder.path(), "x"), maxpca::io::Error);
  CHECK(files_in(folder) == 1);
}

#ifdef _POSIX_VERSION

TEST_CASE("a failed write leaves the old file whole") {
  const support::ScratchFolder folder;
  const std::string path = folder.write("m.json", "old");
  rlimit usual{};
  REQUIRE(getrlimit(RLIMIT_FSIZE, &usual) == 0);
  const rlimit small{100, usual.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  std::string message;
  setrlimit(RLIMIT_FSIZE, &small);
  try {
    write_atomically(path, std::string(1000, 'x'));
  } catch (const maxpca::io::Error& error) {
    message = error.what();
  }
  setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, handler);
  CHECK_THAT(message, says("too large"));
  CHECK(support::read_file(path) == "old");
  CHECK(files_in(folder) == 1);
}

TEST_CASE("a link is followed and permissions are kept") {
  using std::filesystem::perms;
  const support::ScratchFolder folder;
  std::filesystem::create_symlink("m.json", folder.file("link"));
  write_atomically(folder.file("link"), "old");
  std::filesystem::permissions(folder.file("m.json"), perms::owner_all);
  write_atomically(folder.file("link"), "new");
  CHECK(std::filesystem::is_symlink(folder.file("link")));
  CHECK(support::read_file(folder.file("m.json")) == "new");
  CHECK(std::filesystem::status(folder.file("m.json")).permissions() == perms::owner_all);

  std::filesystem::create_symlink("loop", folder.file("loop"));
  CHECK_THROWS_AS(write_atomically(folder.file("loop"), "x"), maxpca::io::Error);
}

TEST_CASE("a pipe is written to, not replaced") {
  const support::ScratchFolder folder;
  const std::string path = folder.file("pipe");
  REQUIRE(mkfifo(path.c_str(), 0600) == 0);
  const int reader = open(path.c_str(), O_RDONLY | O_NONBLOCK);
  write_atomically(path, "abc");
  std::string received(3, ' ');
  CHECK(read(reader, received.data(), 3) == 3);
  close(reader);
  CHECK(received == "abc");
  CHECK(std::filesystem::is_fifo(path));
}

#endif
