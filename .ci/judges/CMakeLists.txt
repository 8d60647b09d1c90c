# The stand-in for libnfc, and a client of libfreefare. freefare.sh builds them as a project of its own, against the libraries in build/.
cmake_minimum_required(VERSION 3.16)
project(judges C)
get_filename_component(root ../.. ABSOLUTE)

add_library(nfc_bridge MODULE libnfc_bridge.c)
target_compile_options(nfc_bridge PRIVATE -Wall -Wextra -Werror)
target_include_directories(nfc_bridge PRIVATE ${root}/sdk/include)
target_link_libraries(nfc_bridge PRIVATE ${root}/build/libacrkit-sim.so ${root}/build/libacrkit.so)

add_executable(freefare_desfire freefare_desfire.c)
target_compile_options(freefare_desfire PRIVATE -Wall -Wextra -Werror)
target_link_libraries(freefare_desfire PRIVATE freefare nfc)
