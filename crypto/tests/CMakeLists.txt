acrkit_add_tests(crypto FILES
  test_ciphers.c
  test_dukpt.c
  test_key_entry.c
  test_wipes.c
)

# The test of wipes makes mbedTLS fail, and looks at its key schedules.
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  set(prefix mbedtls_)
  if(ACRKIT_BUNDLE_MBEDTLS) # which renames its functions
    set(prefix acr_mbedtls_)
    target_compile_options(crypto-wipes PRIVATE -include cmake/mbedtls/bundled_config.h)
  endif()
  foreach(function aes_setkey_enc aes_setkey_dec des_setkey_enc des3_set2key_enc)
    target_link_options(crypto-wipes PRIVATE LINKER:--wrap=${prefix}${function})
  endforeach()
endif()
add_subdirectory(apple)
