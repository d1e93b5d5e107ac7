tiernet_library(hubs PUBLIC tiernet_core tiernet_graph tiernet_mip)
