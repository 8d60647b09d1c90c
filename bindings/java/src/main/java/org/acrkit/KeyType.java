package org.acrkit;

/** Which of a MIFARE Classic sector's two keys. */
public enum KeyType {
    A, B
}
