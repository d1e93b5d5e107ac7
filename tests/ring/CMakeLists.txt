tiernet_test(ring tiernet_ring tiernet_io)
