tiernet_library(tree PUBLIC tiernet_core tiernet_graph tiernet_mip)
