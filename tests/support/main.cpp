// Catch2 v2 has no library with a main function, so it is compiled here.
#define CATCH_CONFIG_MAIN
#include <catch2/catch.hpp>
