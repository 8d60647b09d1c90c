target_sources(acrkit-sim PRIVATE
  emv.c
)
