tiernet_test(mesh tiernet_mesh tiernet_io)
