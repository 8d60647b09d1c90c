acrkit_add_fuzzers(
  fuzz_decoder.c
  fuzz_link.c
  fuzz_provision.c
  fuzz_swipe.c
)
