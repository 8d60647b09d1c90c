# Builds for the Android ABI in ACRKIT_ABI with plain clang and lld, against the declarations in bionic/.
list(APPEND CMAKE_TRY_COMPILE_PLATFORM_VARIABLES ACRKIT_ABI)
set(abi_flags "")
if(ACRKIT_ABI STREQUAL arm64-v8a)
  set(CMAKE_SYSTEM_PROCESSOR aarch64)
  set(CMAKE_C_COMPILER_TARGET aarch64-linux-android23)
  set(abi_flags -mno-outline-atomics) # which would need the NDK's compiler-rt
elseif(ACRKIT_ABI STREQUAL armeabi-v7a)
  set(CMAKE_SYSTEM_PROCESSOR arm)
  set(CMAKE_C_COMPILER_TARGET armv7a-linux-androideabi23)
  set(abi_flags "-mthumb -meabi gnu") # so that it calls memcpy: Android 6 keeps __aeabi_memcpy private
  # Division and 64-bit conversions. Debian's armel passes numbers as Android does, and its armhf does not.
  file(GLOB libgcc /usr/lib/gcc-cross/arm-linux-gnueabi/*/libgcc.a)
  if(NOT libgcc)
    message(FATAL_ERROR "armeabi-v7a needs Debian's libgcc-12-dev-armel-cross, or else an NDK in ANDROID_NDK_HOME.")
  endif()
  list(GET libgcc 0 libgcc)
elseif(ACRKIT_ABI STREQUAL x86_64)
  set(CMAKE_SYSTEM_PROCESSOR x86_64)
  set(CMAKE_C_COMPILER_TARGET x86_64-linux-android23)
else()
  message(FATAL_ERROR "Set ACRKIT_ABI to arm64-v8a, armeabi-v7a or x86_64.")
endif()

set(CMAKE_SYSTEM_NAME Linux) # CMake's own "Android" insists on an NDK
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY)
set(CMAKE_HAVE_LIBC_PTHREAD ON)
set(CMAKE_C_COMPILER clang)
find_program(CMAKE_AR llvm-ar REQUIRED)
find_program(CMAKE_RANLIB llvm-ranlib REQUIRED)

set(bionic ${CMAKE_CURRENT_LIST_DIR}/bionic)
set(stubs ${CMAKE_BINARY_DIR}/stubs)
set(CMAKE_C_FLAGS_INIT "-nostdlibinc -idirafter \"${bionic}\" -fstack-protector-strong ${abi_flags}")
# Android 6 reads only the old hash table.
set(CMAKE_SHARED_LINKER_FLAGS_INIT
    "-Qunused-arguments -fuse-ld=lld -nostdlib -L\"${stubs}\" -Wl,--hash-style=both,--build-id,-z,noexecstack")
set(CMAKE_C_STANDARD_LIBRARIES_INIT "${libgcc} -lm -lc")

# Makes a library to link against, with an empty function for each one that the headers declare.
function(acrkit_stub_library name source)
  foreach(header IN LISTS ARGN)
    file(STRINGS ${header} declarations REGEX "^[a-zA-Z][a-zA-Z_ ]+[ *][a-z_0-9]+\\(")
    list(TRANSFORM declarations REPLACE "^[^(]*[ *]([a-z_0-9]+)\\(.*" "void \\1(void) {}")
    list(JOIN declarations "\n" functions)
    string(APPEND source "\n${functions}")
  endforeach()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${ARGN})
  file(WRITE ${stubs}/${name}.c "${source}\n")
  file(WRITE ${stubs}/versions "LIBC { global: *; };\n")
  execute_process(COMMAND clang --target=${CMAKE_C_COMPILER_TARGET} -w -fno-builtin -fno-unwind-tables -fPIC -shared
                          -fuse-ld=lld -nostdlib -Wl,--version-script=versions,-soname,${name}.so ${name}.c -o ${name}.so
                  WORKING_DIRECTORY ${stubs} COMMAND_ERROR_IS_FATAL ANY)
endfunction()

get_property(trying GLOBAL PROPERTY IN_TRY_COMPILE)
if(NOT trying)
  file(GLOB_RECURSE libc_headers ${bionic}/*.h)
  list(REMOVE_ITEM libc_headers ${bionic}/math.h)
  # The stack protector uses the first two, and libgcc raises a signal on a division by zero.
  acrkit_stub_library(libc "void *__stack_chk_guard; void __stack_chk_fail(void) {} void raise(void) {}" ${libc_headers})
  acrkit_stub_library(libm "" ${bionic}/math.h)
endif()
