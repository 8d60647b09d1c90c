acrkit_add_tests(ios LINK acrkit-ios-driver FILES test_driver.c)
