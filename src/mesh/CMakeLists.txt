tiernet_library(mesh PUBLIC tiernet_core tiernet_graph tiernet_mip PRIVATE TBB::tbb)
