tiernet_test(mip tiernet_mip PkgConfig::COIN)
