# acrkit-measure-footprint prints the heap and stack that one reader needs. It runs under qemu in a cross build.
add_executable(acrkit-footprint EXCLUDE_FROM_ALL memory.c)
target_link_libraries(acrkit-footprint PRIVATE acrkit-sim)
target_link_options(acrkit-footprint PRIVATE
                    LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=aligned_alloc,--wrap=posix_memalign)
add_custom_target(acrkit-measure-footprint COMMAND acrkit-footprint)

add_executable(acrkit-swipe-only EXCLUDE_FROM_ALL swipe_only.c)
target_link_libraries(acrkit-swipe-only PRIVATE acrkit)
target_link_options(acrkit-swipe-only PRIVATE LINKER:--gc-sections)
