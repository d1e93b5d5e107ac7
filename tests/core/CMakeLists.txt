tiernet_test(core tiernet_core)
