acrkit_add_tests(crypto FILES
  test_ciphers.c
  test_dukpt.c
  test_key_entry.c
  test_wipes.c
)

# The test of wipes makes mbedTLS fail, and looks at its key schedules.
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  foreach(function aes_setkey_enc aes_setkey_dec des_setkey_enc des3_set2key_enc)
    target_link_options(crypto-wipes PRIVATE LINKER:--wrap=mbedtls_${function})
  endforeach()
endif()
add_subdirectory(apple)
