/** @file A contact card's answer to reset. ISO/IEC 7816-3, clause 8. */
#ifndef ACRKIT_ATR_H
#define ACRKIT_ATR_H

#include <acrkit/card.h>

ACR_BEGIN_DECLS

/** What is wrong with an ATR. */
typedef enum acr_atr_fault {
    ACR_ATR_SOUND = 0,          /**< Nothing. */
    ACR_ATR_BAD_START = 1,      /**< The first byte is neither 3B nor 3F. */
    ACR_ATR_TRUNCATED = 2,      /**< Interface or historical bytes are missing. */
    ACR_ATR_NO_CHECK_BYTE = 3,  /**< The check byte is needed and missing. */
    ACR_ATR_BAD_CHECK_BYTE = 4, /**< The check byte does not match. */
    ACR_ATR_TOO_LONG = 5        /**< Bytes follow its end, or it is longer than ACR_MAX_ATR. */
} acr_atr_fault;

/** The voltages that a card or a reader can work at: a mask of these. */
enum { ACR_CLASS_5V = 0x01, ACR_CLASS_3V = 0x02, ACR_CLASS_1V8 = 0x04 };

/** The fields of an ATR. One that the ATR leaves out holds the standard's default. */
typedef struct acr_atr {
    acr_atr_fault fault;
    bool inverse;       /**< TS: the inverse convention. */
    uint16_t protocols; /**< Bit n: the card offers T=n. Bit 15 is never set, since T=15 is no protocol. */
    uint8_t protocol;   /**< The T in force after the reset: that of TA2, or else the first offered. */

    uint8_t fi_di;      /**< TA1; default 11. */
    uint16_t f;         /**< Clock cycles for @p d bits; 0 if TA1 holds a reserved value. */
    uint8_t d;          /**< Likewise 0 if reserved. */
    uint16_t max_khz;   /**< The fastest clock that goes with @p f. */
    uint8_t guard_time; /**< TC1: the extra guard time N. */

    bool specific;   /**< TA2 is present: the card is in its specific mode, and takes no PPS. */
    bool implicit;   /**< TA2 says that the rate is not that of TA1. */
    bool fixed_mode; /**< TA2 says that a warm reset does not change the mode. */

    uint8_t wi;   /**< T=0, TC2: the waiting time integer; default 10. */
    uint8_t ifsc; /**< T=1: the most data that the card takes in a block; default 32. */
    uint8_t bwi;  /**< T=1: the block waiting time integer; default 4. */
    uint8_t cwi;  /**< T=1: the character waiting time integer; default 13. */
    bool crc;     /**< T=1: blocks end in a CRC, not an LRC. */

    uint8_t clock_stop; /**< T=15: 0 not allowed, 1 low, 2 high, 3 either. */
    uint8_t classes;    /**< T=15: a mask of ACR_CLASS_5V and its relatives; 0 if the card does not say. */
    uint8_t spu;        /**< T=15: the use of contact C6; 0 for none. */

    uint8_t historical_length;
    uint8_t historical[15];
} acr_atr;

/** Parse @p length bytes. Many cards in use have a faulty ATR, so @p atr is filled as far as the bytes go.
 *  @return ACR_OK; ACR_ERR_ATR, with the cause in `atr->fault`; ACR_ERR_ARG. */
ACR_API acr_status acr_atr_parse(const uint8_t *bytes, size_t length, acr_atr *atr);

/** The fault in English. Never NULL. */
ACR_API const char *acr_atr_fault_text(acr_atr_fault fault);

ACR_END_DECLS

#endif
