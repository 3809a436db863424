#ifdef __linux__

#include <cstdint>
#include <string>

#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <maxpca/io/atomic_file.hpp>

#include "support/catch.hpp"
#include "support/files.hpp"

namespace {

std::string ownership_of(const std::string& path) {
  struct stat status {};
  REQUIRE(::stat(path.c_str(), &status) == 0);
  std::string list(200, '\0');
  ::getxattr(path.c_str(), "system.posix_acl_access", list.data(), list.size());
  return std::to_string(status.st_uid) + ':' + std::to_string(status.st_gid) + ' ' +
         std::to_string(status.st_mode) + list;
}

TEST_CASE("a replaced file keeps its owner, its group and its access list") {
  const support::ScratchFolder folder;
  const std::string path = folder.write("m.json", "old and long");
  // Only the superuser can give a file away, or act as a colleague who may write to it.
  const bool is_root = ::chown(path.c_str(), 1234, 5678) == 0 && ::geteuid() == 0;
  const bool as_colleague = GENERATE(false, true) && is_root;
  ::chmod(folder.path().c_str(), 0777);
  ::chmod(path.c_str(), 0666);
  // The version, and entries for the owner, the user 42, the group, the mask and all others.
  const std::uint32_t list[] = {2,   0x60001, ~0U, 0x40002, 42, 0x60004,
                                ~0U, 0x60010, ~0U, 0x60020, ~0U};
  ::setxattr(path.c_str(), "system.posix_acl_access", list, sizeof list, 0);
  const std::string before = ownership_of(path);

  if (as_colleague) REQUIRE(::seteuid(4321) == 0);
  CHECK_NOTHROW(maxpca::io::write_atomically(path, "new"));
  if (as_colleague) REQUIRE(::seteuid(0) == 0);

  CHECK(ownership_of(path) == before);
  CHECK(support::read_file(path) == "new");
  CHECK(std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 1);
}

}  // namespace

#endif
