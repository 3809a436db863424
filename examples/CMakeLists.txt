maxpca_executable(maxpca-quickstart quickstart.cpp)
maxpca_executable(maxpca-demo demo.cpp)
maxpca_executable(maxpca-paper paper/studies.cpp)
