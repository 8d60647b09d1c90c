# The receiver's SIMD code against its portable reference. "native" is the library as it ships; "baseline" is SSE2 even
# on a processor where the library would use AVX.
list(TRANSFORM dsp_sources PREPEND ${PROJECT_SOURCE_DIR}/dsp/)

function(acrkit_simd_test variant definition role)
  set(name dsp-simd-${variant})
  add_executable(${name} trace.c)
  target_link_libraries(${name} PRIVATE acrkit-testing)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  if(definition)
    target_sources(${name} PRIVATE ${dsp_sources})
    target_compile_definitions(${name} PRIVATE ${definition})
  endif()
  add_test(NAME ${name} COMMAND ${name} ${ARGN} ${PROJECT_BINARY_DIR}/tests/simd-reference.bin)
  set_tests_properties(${name} PROPERTIES ${role} simd-reference)
endfunction()

acrkit_simd_test(portable ACR_SIMD_PORTABLE FIXTURES_SETUP --write)
acrkit_simd_test(native "" FIXTURES_REQUIRED)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64")
  acrkit_simd_test(baseline ACR_SIMD_BASELINE FIXTURES_REQUIRED)
endif()
