# With ACRKIT_FUZZ the harnesses are libFuzzer's programs; otherwise they can only replay files.
if(ACRKIT_FUZZ)
  add_library(acrkit-fuzz-main INTERFACE)
  target_link_options(acrkit-fuzz-main INTERFACE -fsanitize=fuzzer)
else()
  add_library(acrkit-fuzz-main OBJECT replay.c)
  target_include_directories(acrkit-fuzz-main PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/sdk/include)
endif()
add_custom_target(fuzzers)

# Each fuzz_NAME.c is the program fuzz-NAME, and a test that feeds it every file in seeds/NAME.
function(acrkit_add_fuzzers)
  foreach(source IN LISTS ARGN)
    string(REGEX REPLACE "^fuzz_(.*)\\.c$" "\\1" name ${source})
    add_executable(fuzz-${name} ${source})
    target_link_libraries(fuzz-${name} PRIVATE acrkit-fuzz-main acrkit-commands acrkit-testing)
    set_target_properties(fuzz-${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/fuzz)
    add_dependencies(fuzzers fuzz-${name})

    file(GLOB seeds CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/fuzz/seeds/${name}/*)
    add_test(NAME fuzz-${name} COMMAND fuzz-${name} /dev/null ${seeds})
  endforeach()
endfunction()

add_subdirectory(cards)
add_subdirectory(files)
add_subdirectory(reader)
