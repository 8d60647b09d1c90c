add_subdirectory(contact)
add_subdirectory(contactless)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
