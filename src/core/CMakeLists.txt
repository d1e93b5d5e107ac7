tiernet_library(core PUBLIC fmt::fmt PRIVATE TBB::tbb)
