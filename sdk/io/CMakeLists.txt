add_subdirectory(files)
add_subdirectory(live)
add_subdirectory(smartcard)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
