tiernet_library(mip PUBLIC tiernet_core PRIVATE PkgConfig::COIN)
