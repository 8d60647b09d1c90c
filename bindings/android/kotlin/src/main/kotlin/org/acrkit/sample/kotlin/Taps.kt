package org.acrkit.sample.kotlin

import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.ensureActive
import kotlinx.coroutines.runInterruptible
import kotlinx.coroutines.withContext
import org.acrkit.AcrException
import org.acrkit.Acrkit
import org.acrkit.AudioReader

/** Runs blocking calls so that cancelling the coroutine ends them. */
suspend fun <T> onReader(calls: () -> T): T = withContext(Dispatchers.IO) {
    try {
        runInterruptible(block = calls)
    } catch (cancelled: AcrException.Cancelled) {
        ensureActive() // throws the coroutine's own exception, unless it was reader.cancel()
        throw cancelled
    }
}

/** Waits for a contactless card, and returns its UID. */
suspend fun AudioReader.awaitTap(): ByteArray = onReader {
    openContactless().use { slot ->
        slot.awaitCard(Acrkit.FOREVER)
        slot.readUid()
    }
}
