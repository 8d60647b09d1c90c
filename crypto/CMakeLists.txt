target_sources(acrkit PRIVATE
  authentication.c
  block_cipher.c
  block_cipher_apple.c
  cipher.c
  cmac.c
  dukpt.c
  injection.c
  key_entry.c
  random.c
  seal.c
)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
