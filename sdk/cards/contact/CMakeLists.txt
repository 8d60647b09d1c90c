target_sources(acrkit PRIVATE
  at88sc10x.c
  at88sc_layout.c
  at88sc_memory.c
  at88sc_security.c
  code.c
  erase.c
  i2c.c
  protection.c
  sle4404.c
  sle4428.c
  sle4436.c
  sle4442.c
  sync.c
)

if(ACRKIT_TESTS)
  add_subdirectory(tests)
endif()
