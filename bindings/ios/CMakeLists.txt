# The iOS audio driver: in the core library itself for iOS, and its portable half alone for the tests.
if(NOT ACRKIT_IOS)
  add_library(acrkit-ios-driver STATIC driver.c)
  target_include_directories(acrkit-ios-driver PUBLIC ${PROJECT_SOURCE_DIR})
  target_link_libraries(acrkit-ios-driver PUBLIC acrkit)
  add_subdirectory(tests)
  return()
endif()

target_sources(acrkit PRIVATE driver.c)
if(IOS) # that is, with Apple's SDK
  target_sources(acrkit PRIVATE remote_io.m)
  target_compile_options(acrkit PRIVATE "$<$<COMPILE_LANGUAGE:OBJC>:-fobjc-arc;-fvisibility=hidden>")
  target_link_libraries(acrkit PUBLIC "-framework AVFoundation" "-framework AudioToolbox" "-framework Foundation"
                                      "-framework UIKit")
endif()

# The module: the core's public headers in one folder, with their map.
foreach(file IN LISTS acrkit_HEADERS ITEMS ${public_headers}/ios.h module.modulemap)
  get_filename_component(name ${file} NAME)
  configure_file(${file} ${PROJECT_BINARY_DIR}/Headers/acrkit/${name} COPYONLY)
endforeach()
