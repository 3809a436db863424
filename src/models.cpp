// Model files.

#include <maxpca/io/models/model_file.ipp>
#include <maxpca/io/models/stored_model.ipp>
