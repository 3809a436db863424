// Losses, the rarity of events, and design events.

#include <maxpca/risk/design.ipp>
#include <maxpca/risk/losses.ipp>
#include <maxpca/risk/rarity.ipp>
