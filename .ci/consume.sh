# Each way to get the library runs a real fit, outside the checkout. It needs ./run build.
checkout=$PWD
cd "$SCRATCH"
cp -r "$checkout/tests/consume" project

with_cmake() {
  cmake -S project -B "build-$1" "${@:2}" \
    -DCMAKE_DISABLE_FIND_PACKAGE_{Catch2,CLI11,nlohmann_json,benchmark}=ON --no-warn-unused-cli
  cmake --build "build-$1"
  "build-$1/consumer"
}
by_hand() {
  "$1" -std=c++17 project/*.cpp "${@:2}" -o by-hand
  ./by-hand
}
program_fits() { "$1" sample logistic --dimension 4 --beta 0.5 --rows 1000 | "$1" fit - --rank 2; }

cmake --install "$checkout/build" --prefix first
mv first moved
with_cmake moved -DWAY=find_package -DCMAKE_PREFIX_PATH="$PWD/moved"
by_hand g++ $(PKG_CONFIG_PATH=moved/share/pkgconfig pkg-config --cflags --libs maxpca)
# With every header in both files, a definition that is not inline fails to link.
by_hand clang++ -include maxpca/maxpca.hpp -I"$checkout/include" $(pkg-config --cflags eigen3) -lnlopt -pthread

git init --quiet --initial-branch=main repository
git -C repository pull --quiet "$checkout" HEAD
with_cmake fetched -DWAY=FetchContent -DSOURCE="file://$PWD/repository"
with_cmake nested -DWAY=add_subdirectory -DSOURCE="$PWD/repository"

cpack --config "$checkout/build/CPackConfig.cmake" -B packages
mkdir tar
tar -xf packages/maxpca-*.tar.gz -C tar --strip-components=1
dpkg-deb --extract packages/maxpca_*.deb deb
for prefix in tar deb/usr; do
  with_cmake "${prefix%/*}" -DWAY=find_package -DCMAKE_PREFIX_PATH="$PWD/$prefix"
  program_fits "$prefix/bin/maxpca"
done
