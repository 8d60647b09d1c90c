# The Swift package's cipher back end, under another name so that it can be linked beside the usual one.
add_library(acrkit-apple-ciphers OBJECT ../../block_cipher_apple.c)
target_compile_definitions(acrkit-apple-ciphers PRIVATE ACR_COMMON_CRYPTO acr_block_crypt=acr_apple_block_crypt)
target_include_directories(acrkit-apple-ciphers PUBLIC . ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/sdk/include)

acrkit_add_tests(crypto LINK acrkit-apple-ciphers FILES test_apple.c)
add_test(NAME crypto-apple-faulty COMMAND crypto-apple faulty)
