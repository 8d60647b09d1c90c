# The man page and the completion come from the commands' descriptors, by a program that must run on this machine.
add_executable(acrkit-manual completion.c main.c man_page.c)
target_link_libraries(acrkit-manual PRIVATE acrkit-commands)
set_target_properties(acrkit-manual PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/cli)

set(man_page ${PROJECT_BINARY_DIR}/cli/acrkit.1)
set(completion ${PROJECT_BINARY_DIR}/cli/acrkit.bash)
add_custom_command(OUTPUT ${completion} ${man_page}
                   COMMAND acrkit-manual ${CMAKE_CURRENT_SOURCE_DIR}/completion.bash ${completion} ${man_page}
                   DEPENDS acrkit-manual completion.bash VERBATIM)
add_custom_target(acrkit-pages DEPENDS ${completion} ${man_page})
add_dependencies(acrkit-cli acrkit-pages)

if(ACRKIT_INSTALL)
  install(FILES ${man_page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${completion} DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME acrkit)
endif()
