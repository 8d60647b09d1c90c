package org.acrkit.sample.kotlin

import android.Manifest
import android.app.Activity
import org.acrkit.AcrException
import org.acrkit.AudioReader
import org.acrkit.ReaderListener
import org.acrkit.Swipe
import org.acrkit.android.AudioJack

/** Shows each swiped card in the title, or else what stands in the way. */
class PayActivity :
    Activity(),
    ReaderListener {
    private lateinit var reader: AudioReader

    override fun onStart() {
        super.onStart()
        requestPermissions(arrayOf(Manifest.permission.RECORD_AUDIO), 0)
        reader = AudioJack.open(this)
        reader.setListener(::runOnUiThread, this)
    }

    override fun onStop() {
        reader.close()
        super.onStop()
    }

    override fun onReady() {
        title = "Swipe a card"
    }

    // If the swipe cannot be read, decrypt() or stripe throws, and onProblem gets that.
    override fun onSwipe(swipe: Swipe) {
        swipe.decrypt().use { title = it.stripe.maskedPan }
    }

    override fun onProblem(problem: AcrException) {
        title = problem.message
    }
}
