target_sources(acrkit-testing PRIVATE
  phone.c
  rig.c
)

acrkit_add_tests(sim FILES
  test_sim.c
  test_soak.c
  test_state.c
  test_vault.c
)
