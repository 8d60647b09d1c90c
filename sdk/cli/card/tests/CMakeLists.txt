acrkit_add_tests(cli FILES
  test_card.sh
  test_card_convert.sh
  test_card_field.sh
  test_card_files.sh
  test_card_keys.sh
  test_card_ndef.sh
  test_card_released.sh
  test_card_tags.sh
  test_card_value.sh
  test_card_wrong_file.sh
)
