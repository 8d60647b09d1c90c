acrkit_add_tests(cards FILES
  test_ndef.c
  test_ndef_content.c
  test_ndef_mappings.c
  test_ndef_tags.c
  test_tag_wipes.c
)
