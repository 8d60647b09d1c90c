#include "sdk/base/explain.h"

#include <string.h>

acr_status acr_explain(acr_status status, const char *text, acr_detail *detail)
{
    if (status != ACR_OK && detail) {
        memset(detail, 0, sizeof *detail);
        strncpy(detail->text, text ? text : acr_strerror(status), sizeof detail->text - 1);
    }
    return status;
}
