add_subdirectory(contact)
add_subdirectory(contactless)
add_subdirectory(desfire)
add_subdirectory(emv)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
