tiernet_test(promises Tiernet::tiernet)
