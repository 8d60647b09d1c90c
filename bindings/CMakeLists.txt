if(ACRKIT_JNI)
  add_subdirectory(java/jni)
endif()
if(ACRKIT_IOS OR ACRKIT_TESTS)
  add_subdirectory(ios)
endif()
if(ACRKIT_WITH_PCSC AND ACRKIT_SIM AND NOT APPLE) # macOS has no pcscd
  add_subdirectory(pcsc)
endif()
