# The examples as release 1 shipped them. They are never edited: each must build and pass against today's library.
set(examples contact_apdu memory_card monitor ndef purse swipe swipe_server)
if(NOT WIN32) # it forks
  list(APPEND examples provision_server)
endif()
if(ACRKIT_WITH_SNDFILE)
  list(APPEND examples record_and_decode)
endif()

foreach(name IN LISTS examples)
  add_executable(release-1-${name} ${name}.c)
  target_link_libraries(release-1-${name} PRIVATE acrkit-sim $<TARGET_NAME_IF_EXISTS:acrkit-desktop>)
  set_target_properties(release-1-${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_test(NAME release-1-${name} COMMAND release-1-${name})
endforeach()
