target_sources(acrkit-testing PRIVATE
  bare_tag.c
  changing_calls.c
  tag_rig.c
)

acrkit_add_tests(cards FILES
  test_interrupted.c
  test_odd_readers.c
  test_range.c
  test_wrong_card.c
)
