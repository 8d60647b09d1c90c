# Each command is the file NAME.c, which defines acr_cli_command_NAME. The help lists them in this order.
set(commands
  acr40
  apdu
  card
  decode
  decrypt
  desfire
  devices
  doctor
  encode
  escape
  info
  plot
  provision
  sim
  sleep
  swipe
)

foreach(name IN LISTS commands)
  target_sources(acrkit-commands PRIVATE ${name}.c)
  string(APPEND declarations "extern const acr_cli_command acr_cli_command_${name};\n")
  string(APPEND entries "&acr_cli_command_${name}, ")
endforeach()
configure_file(commands.c.in commands.c @ONLY)
target_sources(acrkit-commands PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/commands.c)
