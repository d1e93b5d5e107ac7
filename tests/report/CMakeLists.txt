tiernet_test(report tiernet_report)
