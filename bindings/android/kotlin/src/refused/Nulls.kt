package org.acrkit.sample.kotlin

import org.acrkit.Swipe
import org.acrkit.android.AudioJack

// The compiler must refuse each of these three. It would accept them if it could not see the library's annotations.

fun nullForAFrame() = Swipe.parse(null)

fun nullForAContext() = AudioJack.open(null)

fun uncheckedKsn(swipe: Swipe) = swipe.ksn.size
