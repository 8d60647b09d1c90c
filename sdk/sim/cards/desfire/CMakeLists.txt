target_sources(acrkit-sim PRIVATE
  applications.c
  call.c
  desfire.c
  factory.c
  files.c
  keys.c
  memory.c
)
