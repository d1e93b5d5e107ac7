tiernet_test(promises Tiernet::plan)
