target_sources(acrkit-commands PRIVATE
  help.c
  interrupt.c
  output.c
  parse.c
  report.c
  secrets.c
  values.c
)
