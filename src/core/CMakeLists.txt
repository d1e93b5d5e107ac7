tiernet_library(core PUBLIC fmt::fmt)
