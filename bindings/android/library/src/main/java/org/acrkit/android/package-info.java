/**
 * Readers on an Android device, API 23 and later: {@link org.acrkit.android.AudioJack} for the headset jack, and
 * {@link org.acrkit.android.UsbReaders} for USB.
 */
@NullMarked
package org.acrkit.android;

import org.jspecify.annotations.NullMarked;
