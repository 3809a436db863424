find_package(benchmark REQUIRED)
find_path(GRAPHBLAS_INCLUDE_DIR GraphBLAS.h PATH_SUFFIXES suitesparse)
find_library(GRAPHBLAS_LIBRARY graphblas)

# Eigen at its best. It is a library of its own, so that no code built for this processor is merged
# with the code under test, which is built as a consumer would build it.
add_library(maxpca-native-eigen SHARED native_eigen.cpp)
target_link_libraries(maxpca-native-eigen PRIVATE Eigen3::Eigen)
target_compile_options(maxpca-native-eigen PRIVATE -O3 -march=native)
set_target_properties(maxpca-native-eigen PROPERTIES CXX_VISIBILITY_PRESET hidden)

maxpca_executable(maxpca-bench product_bench.cpp fit_bench.cpp)
target_link_libraries(maxpca-bench PRIVATE maxpca-native-eigen benchmark::benchmark_main)
if(GRAPHBLAS_INCLUDE_DIR AND GRAPHBLAS_LIBRARY)
  target_sources(maxpca-bench PRIVATE graphblas_bench.cpp)
  target_include_directories(maxpca-bench SYSTEM PRIVATE ${GRAPHBLAS_INCLUDE_DIR})
  target_link_libraries(maxpca-bench PRIVATE ${GRAPHBLAS_LIBRARY})
endif()
maxpca_executable(maxpca-planted planted.cpp)
maxpca_executable(maxpca-timed-fit timed_fit.cpp)
maxpca_executable(maxpca-accuracy accuracy.cpp)
maxpca_executable(maxpca-risk-accuracy risk_accuracy.cpp)
maxpca_executable(maxpca-level-accuracy level_accuracy.cpp)
maxpca_executable(maxpca-catalogue catalogue.cpp)

set(programs maxpca-catalogue maxpca-bench maxpca-planted maxpca-timed-fit maxpca-accuracy maxpca-risk-accuracy
  maxpca-level-accuracy)
foreach(target IN LISTS programs)
  target_include_directories(${target} PRIVATE ../tests ../examples)
endforeach()
add_custom_target(benchmarks DEPENDS ${programs} maxpca-program)
