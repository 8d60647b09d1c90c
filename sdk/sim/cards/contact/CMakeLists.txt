target_sources(acrkit-sim PRIVATE
  at88sc.c
  at88sc10x.c
  i2c.c
  mcu.c
  mcu_cards.c
  memory_card.c
  memory_cards.c
  sle4404.c
  sle4436.c
  sle4442.c
)
