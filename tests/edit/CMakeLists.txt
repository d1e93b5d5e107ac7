tiernet_test(edit tiernet_edit)
