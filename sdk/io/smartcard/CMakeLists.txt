target_sources(acrkit-desktop PRIVATE
  choices.c
  pcsc.c
  pcsc_card.c
  usb.c
  usb_device.c
)

if(ACRKIT_INSTALL AND ACRKIT_WITH_LIBUSB AND CMAKE_SYSTEM_NAME STREQUAL Linux)
  install(FILES 70-acrkit.rules DESTINATION lib/udev/rules.d)
endif()
