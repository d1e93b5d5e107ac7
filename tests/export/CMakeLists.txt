tiernet_test(export tiernet_export tiernet_generate tiernet_io PkgConfig::COIN)
