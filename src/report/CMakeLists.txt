tiernet_library(report PUBLIC tiernet_io)
