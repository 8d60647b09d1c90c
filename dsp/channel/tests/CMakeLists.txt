acrkit_add_tests(channel FILES
  test_channel.c
)
