tiernet_library(protection PUBLIC tiernet_ring PRIVATE TBB::tbb)
