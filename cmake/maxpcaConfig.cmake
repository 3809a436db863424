include(CMakeFindDependencyMacro)

find_dependency(Threads)
if(NOT TARGET Eigen3::Eigen)
  find_dependency(Eigen3 NO_MODULE)
endif()
if(NOT TARGET NLopt::nlopt AND NOT TARGET NLopt::nlopt_cxx AND NOT TARGET nlopt)
  find_dependency(NLopt)
endif()

include(${CMAKE_CURRENT_LIST_DIR}/maxpcaTargets.cmake)

if(NOT TARGET maxpca::io)
  include(${CMAKE_CURRENT_LIST_DIR}/maxpcaIo.cmake)
  add_library(maxpca::io INTERFACE IMPORTED)
  target_link_libraries(maxpca::io INTERFACE maxpca::maxpca)
  maxpca_add_readers(maxpca::io)
endif()
