acrkit_add_fuzzers(
  fuzz_decoder.c
  fuzz_ksn.c
  fuzz_link.c
  fuzz_provision.c
  fuzz_saved_run.c
  fuzz_swipe.c
)
