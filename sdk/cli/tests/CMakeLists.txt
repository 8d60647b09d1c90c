acrkit_add_tests(cli FILES
  test_apdu.sh
  test_bank_card.sh
  test_decode.sh
  test_decrypt.sh
  test_doctor.sh
  test_escape.sh
  test_formats.sh
  test_frame.sh
  test_pages.sh
  test_plot.sh
  test_provision.sh
  test_readers.sh
  test_secrets.sh
  test_stall.sh
  test_swipe.sh
)
