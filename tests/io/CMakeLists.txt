find_package(ZLIB REQUIRED)
tiernet_test(io tiernet_io ZLIB::ZLIB)
