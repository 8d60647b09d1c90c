target_sources(acrkit-commands PRIVATE
  card_numbers.c
  describe.c
  eavesdrop.c
  keys.c
  ksn_history.c
  masks.c
  ndef_records.c
  no_frames.c
  status_word.c
  swipe_fields.c
  swipes.c
  tlv_tags.c
  tlv_tree.c
  tlv_walk.c
)
