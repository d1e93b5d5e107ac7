tiernet_library(cli_common PUBLIC tiernet_edit tiernet_report CLI11::CLI11)
