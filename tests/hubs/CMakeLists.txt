tiernet_test(hubs tiernet_hubs tiernet_io)
