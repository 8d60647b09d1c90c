/* A virtual DESFire's commands about files. They run only while an application is selected. */
#ifndef ACR_SIM_DESFIRE_FILES_H
#define ACR_SIM_DESFIRE_FILES_H

#include "sdk/sim/cards/desfire/call.h"

unsigned acr_df_list_files(acr_df_call *call);
unsigned acr_df_get_file_settings(acr_df_call *call);
unsigned acr_df_create_data_file(acr_df_call *call);
unsigned acr_df_create_value_file(acr_df_call *call);
unsigned acr_df_delete_file(acr_df_call *call);
unsigned acr_df_read(acr_df_call *call);
unsigned acr_df_write(acr_df_call *call);
unsigned acr_df_get_value(acr_df_call *call);
unsigned acr_df_change_value(acr_df_call *call);
unsigned acr_df_end_transaction(acr_df_call *call);

#endif
