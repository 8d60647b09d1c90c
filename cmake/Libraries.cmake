# The three libraries, with no sources yet: each folder adds its own.

# The public headers of each. Those of the core are the ones that acrkit.h names.
set(public_headers ${PROJECT_SOURCE_DIR}/sdk/include/acrkit)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${public_headers}/acrkit.h)
file(STRINGS ${public_headers}/acrkit.h core_headers REGEX "^#include <acrkit/")
list(TRANSFORM core_headers REPLACE "^#include <acrkit/(.*)>$" "\\1")
list(REMOVE_ITEM core_headers ios.h)
list(APPEND core_headers acrkit.h)
set(sim_headers sim.h sim_usb.h)
set(desktop_headers pcsc.h pipe.h recorder.h sound_card.h sound_file.h usb.h)

# Libraries and programs are made at the top of the build folder, whichever folder holds their sources.
foreach(kind ARCHIVE LIBRARY RUNTIME)
  if(NOT CMAKE_${kind}_OUTPUT_DIRECTORY)
    set(CMAKE_${kind}_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  endif()
endforeach()

# The other arguments are the library's public headers. Their paths are left in the variable NAME_HEADERS.
function(acrkit_library name)
  add_library(${name} STATIC)
  add_library(acrkit::${name} ALIAS ${name})
  target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/sdk/include>
                                     PRIVATE ${PROJECT_SOURCE_DIR})
  list(TRANSFORM ARGN PREPEND ${public_headers}/ OUTPUT_VARIABLE headers)
  set(${name}_HEADERS ${headers} PARENT_SCOPE)
  set(ACRKIT_LIBRARIES ${ACRKIT_LIBRARIES} ${name} PARENT_SCOPE)
endfunction()

# Exports a shared library's own API, and not what it takes from a static library. Only ELF linkers can tell the two
# apart; the others are given the checked-in list.
function(acrkit_export_public_api target list_file)
  if(NOT WIN32 AND NOT APPLE)
    target_link_options(${target} PRIVATE LINKER:--exclude-libs,ALL,--gc-sections,--as-needed,-z,relro,-z,now)
    return()
  endif()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${list_file})
  file(STRINGS ${list_file} names)
  set(output ${PROJECT_BINARY_DIR}/exports/${target})
  if(WIN32)
    list(JOIN names "\n" text)
    file(GENERATE OUTPUT ${output}.def CONTENT "EXPORTS\n${text}\n")
    target_sources(${target} PRIVATE ${output}.def)
    target_link_options(${target} PRIVATE LINKER:--gc-sections)
  else()
    list(JOIN names "\n_" text)
    file(GENERATE OUTPUT ${output}.txt CONTENT "_${text}\n")
    target_link_options(${target} PRIVATE LINKER:-dead_strip LINKER:-exported_symbols_list,${output}.txt)
  endif()
endfunction()

# NAME-shared, from the objects of the static library NAME. The other arguments are what it links.
function(acrkit_shared_library name)
  if(NOT ACRKIT_SHARED)
    return()
  endif()
  add_library(${name}-shared SHARED $<TARGET_OBJECTS:${name}>)
  add_library(acrkit::${name}-shared ALIAS ${name}-shared)
  set_target_properties(${name}-shared PROPERTIES OUTPUT_NAME ${name} LINKER_LANGUAGE C
                                                  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
  target_include_directories(${name}-shared INTERFACE $<TARGET_PROPERTY:${name},INTERFACE_INCLUDE_DIRECTORIES>)
  target_link_libraries(${name}-shared ${ARGN})
  acrkit_export_public_api(${name}-shared ${PROJECT_SOURCE_DIR}/cmake/exports/${name}.txt)
endfunction()

set(ACRKIT_LIBRARIES "")
acrkit_library(acrkit ${core_headers})
set(core_needs Threads::Threads m)
if(ACRKIT_BUNDLE_MBEDTLS)
  acrkit_bundle_mbedtls(acrkit)
else()
  list(APPEND core_needs mbedcrypto)
endif()
target_link_libraries(acrkit PRIVATE ${core_needs} PUBLIC Threads::Threads m)
acrkit_shared_library(acrkit PRIVATE ${core_needs})

# The other two call the core's public functions in its shared library. Its hidden ones have no state, so they take
# private copies of those from the static library, which must therefore come second.
set(both_cores PUBLIC acrkit-shared PRIVATE acrkit)

if(ACRKIT_SIM)
  acrkit_library(acrkit-sim ${sim_headers})
  target_link_libraries(acrkit-sim PUBLIC acrkit)
  acrkit_shared_library(acrkit-sim ${both_cores})
endif()

if(ACRKIT_DESKTOP)
  acrkit_library(acrkit-desktop ${desktop_headers})
  # The loader is for sdk/io/live/chatter.c, which looks up ALSA's and JACK's functions by name.
  target_link_libraries(acrkit-desktop PUBLIC acrkit PRIVATE ${ACRKIT_DESKTOP_LIBRARIES} ${CMAKE_DL_LIBS})
  target_compile_definitions(acrkit-desktop PRIVATE ${ACRKIT_DESKTOP_DEFINITIONS})
  acrkit_shared_library(acrkit-desktop ${both_cores} ${ACRKIT_DESKTOP_LIBRARIES} ${CMAKE_DL_LIBS})
endif()

# acrkit-check-exports compares cmake/exports/LIBRARY.txt with each library; acrkit-write-exports rewrites them.
if(ACRKIT_SHARED AND NOT WIN32 AND NOT APPLE)
  foreach(action check write)
    set(commands "")
    foreach(library IN LISTS ACRKIT_LIBRARIES)
      list(APPEND commands COMMAND ${CMAKE_COMMAND} -E env NM=${CMAKE_NM} cmake/exports/compare.sh ${action}
           cmake/exports/${library}.txt $<TARGET_FILE:${library}-shared> ${${library}_HEADERS})
    endforeach()
    add_custom_target(acrkit-${action}-exports ${commands} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} VERBATIM)
  endforeach()
endif()
