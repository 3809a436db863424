include(CMakeFindDependencyMacro)

find_dependency(Threads)
if(NOT TARGET Eigen3::Eigen)
  find_dependency(Eigen3 NO_MODULE)
endif()
if(NOT TARGET NLopt::nlopt AND NOT TARGET NLopt::nlopt_cxx)
  find_dependency(NLopt)
endif()

include(${CMAKE_CURRENT_LIST_DIR}/maxpcaTargets.cmake)
