tiernet_library(graph PUBLIC tiernet_core)
