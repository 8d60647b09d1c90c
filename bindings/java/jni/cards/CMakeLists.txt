set(card_sources
  bank_card.c
  desfire.c
  memory.c
  ndef.c
  ranges.c
  slots.c
  tags.c
)
list(TRANSFORM card_sources PREPEND cards/)
set(jni_sources ${jni_sources} ${card_sources} PARENT_SCOPE)
