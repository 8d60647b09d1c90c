# The driver for pcscd, with the libraries inside it, and a sample of its configuration.
set(ACRKIT_PCSC_DRIVER_DIR lib/pcsc/drivers/serial CACHE STRING "Where the pcscd driver is installed, under the prefix")
add_library(acrkit-ifd MODULE channel.c ifd_handler.c)
target_include_directories(acrkit-ifd PRIVATE ${PROJECT_SOURCE_DIR})
target_include_directories(acrkit-ifd SYSTEM PRIVATE ${PCSC_INCLUDE_DIRS})
target_link_libraries(acrkit-ifd PRIVATE acrkit-desktop acrkit-sim)
target_link_options(acrkit-ifd PRIVATE LINKER:--exclude-libs,ALL LINKER:--gc-sections LINKER:--as-needed)

set(ACRKIT_PCSC_DRIVER_PATH ${CMAKE_INSTALL_PREFIX}/${ACRKIT_PCSC_DRIVER_DIR}/libacrkit-ifd.so)
configure_file(reader.conf.in ${PROJECT_BINARY_DIR}/acrkit-reader.conf @ONLY)

if(ACRKIT_INSTALL)
  add_dependencies(acrkit-products acrkit-ifd)
  install(TARGETS acrkit-ifd DESTINATION ${ACRKIT_PCSC_DRIVER_DIR})
  # Filled in while installing, because --prefix and cpack choose the prefix only then.
  set(entry ${CMAKE_CURRENT_BINARY_DIR}/reader.conf)
  install(CODE "get_filename_component(ACRKIT_PCSC_DRIVER_PATH \"${ACRKIT_PCSC_DRIVER_DIR}/libacrkit-ifd.so\" ABSOLUTE
                                       BASE_DIR \"\${CMAKE_INSTALL_PREFIX}\")
                configure_file(\"${CMAKE_CURRENT_SOURCE_DIR}/reader.conf.in\" \"${entry}\" @ONLY)")
  install(FILES ${entry} DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME acrkit-reader.conf)
  install(FILES acrkit-pcscd.conf DESTINATION ${CMAKE_INSTALL_DOCDIR})
endif()
