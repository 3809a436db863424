# Each way to get the library runs a real fit, outside the checkout.
wait_for_build
checkout=$PWD
mkdir "$SCRATCH/consume"
cd "$SCRATCH/consume"
cp -r "$checkout/tests/consume" project

# Each way puts the library at the same place, so ccache compiles only where something differs.
with_cmake() {
  rm -rf build
  cmake -S project -B build "$@" -DCMAKE_CXX_COMPILER_LAUNCHER=ccache \
    -DCMAKE_DISABLE_FIND_PACKAGE_{Catch2,CLI11,nlohmann_json,benchmark}=ON --no-warn-unused-cli
  cmake --build build
  build/consumer
}
from_prefix() {
  rm -rf prefix
  mv "$1" prefix
  with_cmake -DWAY=find_package -DCMAKE_PREFIX_PATH="$PWD/prefix"
  prefix/bin/maxpca sample logistic --dimension 4 --beta 0.5 --rows 1000 | prefix/bin/maxpca fit - --rank 2
}

cmake --install "$checkout/build" --prefix installed
cpack --config "$checkout/build/CPackConfig.cmake" -B packages
mkdir tar
tar -xf packages/maxpca-*.tar.gz -C tar --strip-components=1
dpkg-deb --extract packages/maxpca_*.deb deb
for source in tar deb/usr installed; do from_prefix $source; done
with_cmake -DWAY=find_package -DCMAKE_PREFIX_PATH="$PWD/prefix" -DQUICKSTART="$checkout/examples/quickstart.cpp"
head -n 1000 "$checkout/build/tests/examples/floods.csv" >floods.csv
build/quickstart

# The headers install without any build.
rm -r prefix
cmake -S "$checkout" -B unbuilt -DMAXPCA_BUILD_{PROGRAM,EXAMPLES,TESTS}=OFF
cmake --install unbuilt --prefix prefix
with_cmake -DWAY=find_package -DCMAKE_PREFIX_PATH="$PWD/prefix"
g++ -std=c++17 project/*.cpp $(PKG_CONFIG_PATH=prefix/share/pkgconfig pkg-config --cflags --libs maxpca) -o by-hand
./by-hand

git init --quiet --initial-branch=main repository
git -C repository pull --quiet "$checkout" HEAD
with_cmake -DWAY=FetchContent -DSOURCE="file://$PWD/repository" -DFETCHCONTENT_BASE_DIR="$PWD/fetched"
with_cmake -DWAY=add_subdirectory -DSOURCE="$PWD/fetched/maxpca-src" -DOWN_NLOPT=ON

# A request for 0.1 takes this version, but would not take 1.0.
sed -E 's/"0\.[0-9]+\.[0-9]+"/"1.0.0"/g' prefix/share/cmake/maxpca/maxpcaConfigVersion.cmake >later.cmake
printf '%s\n' 'include(./later.cmake)' 'message("compatible: ${PACKAGE_VERSION_COMPATIBLE}")' >ask.cmake
cmake -DPACKAGE_FIND_VERSION=0.1 -DPACKAGE_FIND_VERSION_MAJOR=0 -P ask.cmake 2>&1 | grep 'compatible: FALSE'
