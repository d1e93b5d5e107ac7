tiernet_library(hubs PUBLIC tiernet_ring tiernet_mesh)
