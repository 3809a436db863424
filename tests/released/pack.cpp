// Prints a model file in the packed form, which the program writes only for large models. pin.py
// builds this against the headers of the release that it pins.

#include <exception>
#include <iostream>

#include <maxpca/io/models/model_file.hpp>

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  try {
    std::cout << maxpca::io::detail::model_text(maxpca::io::load_model(argv[1]), true, 1);
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
  return 0;
}
