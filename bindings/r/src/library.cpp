// R compiles only the files of this folder.
#include "bridge/bridge.cpp"  // NOLINT(bugprone-suspicious-include)
