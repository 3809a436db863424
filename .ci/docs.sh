# The site builds, so no public name lacks its comment and no link between pages is broken.
./run docs

version=$(sed -n 's/.*define MAXPCA_VERSION "\(.*\)"/\1/p' include/maxpca/version.hpp)
for file in CITATION.cff bindings/r/DESCRIPTION packaging/vcpkg/maxpca/vcpkg.json; do
  grep -iE "version\"?: \"?$version" $file
done

wait_for_build
man --warnings -l build/share/man/man1/maxpca.1 2>&1 >/dev/null | diff /dev/null -
zsh -n build/share/zsh/vendor-completions/_maxpca
