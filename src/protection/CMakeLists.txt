tiernet_library(protection PUBLIC tiernet_ring)
