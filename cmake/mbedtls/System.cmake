# Makes the target mbedcrypto from the system's mbedTLS, unless a parent project has brought its own.
# The installed package uses this file too.
if(NOT TARGET mbedcrypto)
  # Homebrew keeps mbedtls@3 off the usual paths, where its plain mbedtls, version 4, may be.
  set(_acrkit_homebrew $ENV{HOMEBREW_PREFIX} /opt/homebrew /usr/local)
  list(TRANSFORM _acrkit_homebrew APPEND /opt/mbedtls@3)
  find_path(MBEDTLS_INCLUDE_DIR mbedtls/version.h HINTS ${_acrkit_homebrew} PATH_SUFFIXES include)
  find_library(MBEDCRYPTO_LIBRARY mbedcrypto HINTS ${_acrkit_homebrew} PATH_SUFFIXES lib)
  if(MBEDTLS_INCLUDE_DIR AND MBEDCRYPTO_LIBRARY)
    add_library(mbedcrypto UNKNOWN IMPORTED)
    set_target_properties(mbedcrypto PROPERTIES IMPORTED_LOCATION "${MBEDCRYPTO_LIBRARY}"
                                                INTERFACE_INCLUDE_DIRECTORIES "${MBEDTLS_INCLUDE_DIR}")
  endif()
endif()
