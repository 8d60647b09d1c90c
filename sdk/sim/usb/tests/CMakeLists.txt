acrkit_add_tests(sim-usb FILES
  test_damage.c
  test_slots.c
)
