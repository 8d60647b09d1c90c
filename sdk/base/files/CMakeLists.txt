# Both libraries hold a private copy of these. The core opens no files.
foreach(library acrkit-sim acrkit-desktop)
  if(TARGET ${library} AND WIN32)
    target_sources(${library} PRIVATE windows.c)
  elseif(TARGET ${library})
    target_sources(${library} PRIVATE posix.c)
  endif()
endforeach()
