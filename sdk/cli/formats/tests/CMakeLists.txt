acrkit_add_tests(cli LINK acrkit-commands FILES
  test_card_image.c
  test_other_tools.c
)
