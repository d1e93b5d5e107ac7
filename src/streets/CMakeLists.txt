tiernet_library(streets PUBLIC tiernet_io)
