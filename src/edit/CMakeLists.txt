tiernet_library(edit PUBLIC tiernet_io)
