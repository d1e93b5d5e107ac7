tiernet_library(ring PUBLIC tiernet_core tiernet_graph tiernet_mip)
