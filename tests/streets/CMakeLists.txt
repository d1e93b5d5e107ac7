tiernet_test(streets tiernet_plan GTest::gmock)
