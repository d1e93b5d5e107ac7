tiernet_test(prizes tiernet_io)
