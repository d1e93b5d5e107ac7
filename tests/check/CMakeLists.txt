tiernet_test(check tiernet_io)
