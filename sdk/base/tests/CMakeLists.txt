target_sources(acrkit-testing PRIVATE
  testing.c
  vectors.c
)

acrkit_add_tests(base FILES
  test_base.c
  test_system.c
  test_wipes.c
)

# For the tests of wiping.
add_library(acrkit-residue STATIC residue.c)
target_link_libraries(acrkit-residue PUBLIC acrkit-testing)
target_link_options(acrkit-residue INTERFACE "$<$<PLATFORM_ID:Linux>:LINKER:--wrap=free,-z,now>")
