target_sources(acrkit-commands PRIVATE
  plot_details.c
  plot_draw.c
  plot_survey.c
)
