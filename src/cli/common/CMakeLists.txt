tiernet_library(cli_common PUBLIC tiernet_io tiernet_report CLI11::CLI11)
