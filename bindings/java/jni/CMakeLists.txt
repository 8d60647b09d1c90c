# libacrkit_jni, the native half of the Java binding: for Android, or for a desktop JVM.
set(jni_sources
  audio.c
  bank_card.c
  call.c
  desfire.c
  keys.c
  listener.c
  memory.c
  monitor.c
  ndef.c
  options.c
  provisioning.c
  ranges.c
  reader.c
  slots.c
  swipes.c
  tags.c
  threads.c
  usb.c
)
if(ACRKIT_SIM)
  list(APPEND jni_sources sim.c)
endif()

if(CMAKE_SYSTEM_NAME STREQUAL Generic) # cmake/toolchains/android-without-ndk.cmake, which cannot link
  add_library(acrkit-jni STATIC ${jni_sources})
else()
  add_library(acrkit-jni SHARED ${jni_sources})
  if(NOT APPLE)
    target_link_options(acrkit-jni PRIVATE LINKER:--exclude-libs,ALL,--gc-sections,--no-undefined,-z,relro,-z,now
                                           LINKER:-z,max-page-size=16384)
  endif()
endif()
set_target_properties(acrkit-jni PROPERTIES OUTPUT_NAME acrkit_jni)
target_include_directories(acrkit-jni PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(acrkit-jni PRIVATE $<IF:$<BOOL:${ACRKIT_SIM}>,acrkit-sim,acrkit>)
# Java has no unsigned numbers. A negative one becomes a huge one, which the core refuses.
target_compile_options(acrkit-jni PRIVATE -Wno-sign-conversion)

if(NOT ANDROID) # whose NDK has jni.h
  # FindJNI would also demand AWT, which a headless JDK lacks.
  find_program(ACRKIT_JAVAC javac HINTS ENV JAVA_HOME PATH_SUFFIXES bin)
  get_filename_component(javac "${ACRKIT_JAVAC}" REALPATH)
  get_filename_component(jdk "${javac}/../.." ABSOLUTE)
  if(NOT EXISTS ${jdk}/include/jni.h)
    message(FATAL_ERROR "ACRKIT_JNI needs a JDK: install one (Debian: default-jdk-headless), or set JAVA_HOME.")
  endif()
  string(TOLOWER ${CMAKE_HOST_SYSTEM_NAME} jdk_platform)
  target_include_directories(acrkit-jni SYSTEM PRIVATE ${jdk}/include ${jdk}/include/${jdk_platform})
endif()
