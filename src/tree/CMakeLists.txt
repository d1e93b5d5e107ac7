tiernet_library(tree PUBLIC tiernet_core PRIVATE PkgConfig::COIN TBB::tbb)
