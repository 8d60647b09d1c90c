# Both libraries hold a private copy of these.
foreach(library acrkit-sim acrkit-desktop)
  if(TARGET ${library})
    target_sources(${library} PRIVATE detail.c file.c hex.c text.c)
  endif()
endforeach()

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
