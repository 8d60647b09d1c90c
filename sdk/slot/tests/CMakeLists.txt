target_sources(acrkit-testing PRIVATE
  dialogue.c
  script.c
)

acrkit_add_tests(slot FILES
  test_contact.c
  test_contactless.c
  test_follow.c
  test_slot_wipes.c
)
