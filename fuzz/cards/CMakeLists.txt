acrkit_add_fuzzers(
  fuzz_atr.c
  fuzz_ccid.c
  fuzz_contactless.c
  fuzz_memory_card.c
  fuzz_ndef.c
  fuzz_t1.c
)
