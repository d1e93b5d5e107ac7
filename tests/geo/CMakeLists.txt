tiernet_test(geo tiernet_geo)
