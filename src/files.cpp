// Datasets, and all that is read from files or written to them.

#include <maxpca/data/diagnose.ipp>
#include <maxpca/data/events.ipp>
#include <maxpca/data/prepare.ipp>
#include <maxpca/io/atomic_file.ipp>
#include <maxpca/io/covariate_file.ipp>
#include <maxpca/io/frames.ipp>
#include <maxpca/io/level_files.ipp>
#include <maxpca/io/ord_files.ipp>
#include <maxpca/io/read_dataset.ipp>
#include <maxpca/io/records/files.ipp>
#include <maxpca/io/tables/csv_writer.ipp>
#include <maxpca/io/tables/damage.ipp>
#include <maxpca/io/tables/event_csv.ipp>
#include <maxpca/io/tables/known_levels.ipp>
#include <maxpca/io/tables/matrix.ipp>
#include <maxpca/io/tables/stations.ipp>
#include <maxpca/io/tables/table.ipp>
#include <maxpca/io/tables/weights.ipp>

#ifdef MAXPCA_COMPILED_JSON
#include <maxpca/io/loss_piece_file.ipp>
#include <maxpca/io/models/model_file.ipp>
#include <maxpca/io/models/stored_model.ipp>
#endif
