target_sources(acrkit-sim PRIVATE
  firmware.c
  icc.c
  jack.c
  outbox.c
  picc.c
  sim.c
  slot.c
  spec.c
  state.c
  stripe.c
  vault.c
  wallet.c
)

add_subdirectory(cards)
add_subdirectory(usb)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
