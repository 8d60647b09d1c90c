target_sources(acrkit PRIVATE
  listener.c
  recording.c
  trace.c
)
