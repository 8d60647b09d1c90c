target_sources(acrkit-testing PRIVATE
  bare_tag.c
  tag_rig.c
)

acrkit_add_tests(cards FILES
  test_odd_readers.c
  test_range.c
)
