/** @file A cursor over BER-TLV data objects, as in ISO/IEC 7816-4 and EMV. It copies and allocates nothing.
 *
 *      acr_tlv_cursor cursor = acr_tlv_begin(bytes, length);
 *      for (acr_tlv object; acr_tlv_next(&cursor, &object);)
 *          ...  // acr_tlv_begin(object.value, object.length) enters a constructed object
 *      if (cursor.status != ACR_OK)
 *          ...
 *
 *  A tag has at most 4 bytes, and a length at most 4 after its first. Padding between objects is skipped: bytes of 00,
 *  and bytes of FF unless one alone starts a tag such as FF21. */
#ifndef ACRKIT_TLV_H
#define ACRKIT_TLV_H

#include <acrkit/base.h>

ACR_BEGIN_DECLS

/** How many levels acr_tlv_find() searches, the outermost included. */
#define ACR_TLV_MAX_DEPTH 16

/** One data object. */
typedef struct acr_tlv {
    uint32_t tag;         /**< All of its bytes, the first highest, such as 0x5F24. */
    bool constructed;     /**< Whether the value is a list of further objects. */
    const uint8_t *value; /**< Points into the bytes that the cursor was given. */
    size_t length;
} acr_tlv;

/** A place in a list of objects. After a fault it stays at the start of the object that is at fault. */
typedef struct acr_tlv_cursor {
    const uint8_t *at;
    size_t left;
    /** ACR_OK; ACR_ERR_FORMAT if an object is cut short or has the indefinite length 80; ACR_ERR_LIMIT if its tag or
     *  length has too many bytes; ACR_ERR_ARG. */
    acr_status status;
} acr_tlv_cursor;

/** A cursor before the first object of @p bytes, which may be NULL with no @p length. */
ACR_API acr_tlv_cursor acr_tlv_begin(const uint8_t *bytes, size_t length);

/** Step over the next object, and describe it. @return false at the end, or at a fault: `status` tells which. */
ACR_API bool acr_tlv_next(acr_tlv_cursor *cursor, acr_tlv *object);

/** Find the first object with @p tag, also inside constructed objects. What follows a fault in a list is not searched.
 *  @return false, with @p object zeroed, if there is none. */
ACR_API bool acr_tlv_find(const uint8_t *bytes, size_t length, uint32_t tag, acr_tlv *object);

ACR_END_DECLS

#endif
