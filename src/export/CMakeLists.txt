tiernet_library(export PUBLIC tiernet_io)
