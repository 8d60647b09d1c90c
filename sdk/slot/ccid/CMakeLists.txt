target_sources(acrkit PRIVATE
  acr40.c
  activation.c
  ccid_apdu.c
  ccid_bulk.c
  ccid_descriptor.c
  ccid_handle.c
  ccid_message.c
  ccid_models.c
  ccid_slot.c
  ccid_usb.c
)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
