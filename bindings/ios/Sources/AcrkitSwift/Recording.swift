import Foundation
import acrkit

/// A reader's audio, for finding a fault in the field.
public struct Recording: Sendable {
    /// A 16-bit WAV file of three channels: left, right and microphone. `acrkit decode` reads it.
    public let wav: Data
    /// Whether a swipe was noticed in it, or an APDU or a step of provisioning was under way. If so, do not pass it
    /// on. A swipe too distorted to notice, or speech near a headset, is not detected.
    public let mayHoldSecrets: Bool
}

/// This is `ACR_RECORDING_SIZE`, a macro that Swift cannot call.
private func recordingSize(sampleRate: UInt32, seconds: Int) -> Int { 44 + 6 * Int(sampleRate) * seconds }

private let longestRecording = 300

extension Reader {
    /// Records the first `seconds`, 1 to 300, of what is played and heard from now on. A second takes 288 KB at 48 kHz.
    public func startRecording(seconds: Int) throws {
        guard (1...longestRecording).contains(seconds) else {
            throw ReaderError(ACR_ERR_ARG, "A recording lasts 1 to \(longestRecording) seconds, not \(seconds)")
        }
        lock.lock()
        defer { lock.unlock() }
        let blank = WipedBuffer(capacity: recordingSize(sampleRate: acr_reader_sample_rate(handle), seconds: seconds))
        try ReaderError.check(acr_reader_start_recording(handle, blank.bytes, blank.capacity))
        tape = blank
    }

    /// Ends the recording, and returns it. Throws `ACR_ERR_STATE` if none was started.
    public func stopRecording() throws -> Recording {
        lock.lock()
        defer { lock.unlock() }
        guard let recorded = tape else { throw ReaderError(ACR_ERR_STATE) }
        defer { tape = nil }
        var length = 0
        var mayHoldSecrets = false
        try ReaderError.check(acr_reader_stop_recording(handle, &length, &mayHoldSecrets))
        return Recording(wav: Data(bytes: recorded.bytes, count: length), mayHoldSecrets: mayHoldSecrets)
    }
}
