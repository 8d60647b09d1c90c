package org.acrkit.sample.kotlin

import android.app.Activity
import android.hardware.usb.UsbDevice
import java.util.concurrent.Executors
import org.acrkit.AcrException
import org.acrkit.android.UsbReaders
import org.acrkit.android.UsbWatcher

/** Shows the ATR of the card in a USB reader. */
class UsbActivity : Activity() {
    private val worker = Executors.newSingleThreadExecutor()
    private lateinit var watcher: UsbWatcher

    override fun onStart() {
        super.onStart()
        watcher = UsbWatcher.start(this) { device -> worker.execute { showAtr(device) } }
    }

    override fun onStop() {
        watcher.close()
        super.onStop()
    }

    override fun onDestroy() {
        worker.shutdownNow() // its interrupt ends the wait for a card
        super.onDestroy()
    }

    private fun showAtr(device: UsbDevice) {
        val text = try {
            UsbReaders.open(this, device).use { slot ->
                slot.awaitInsertion(30_000)
                slot.powerOn().joinToString("") { "%02X".format(it) }
            }
        } catch (problem: AcrException) {
            problem.message
        }
        runOnUiThread { title = text }
    }
}
