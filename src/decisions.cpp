// Losses, the rarity of events, design events, and the work on a table in blocks.

#include <maxpca/analysis/blocks.ipp>
#include <maxpca/analysis/detail/blocks/source.ipp>
#include <maxpca/risk/design.ipp>
#include <maxpca/risk/losses.ipp>
#include <maxpca/risk/rarity.ipp>
