import Foundation
import acrkit

/// An ACR31, ACR32 or ACR35. It closes, and its audio stops, when the last reference to it goes.
///
/// Cancelling a task ends every call then in progress on the reader with `ACR_ERR_CANCELLED`, or with
/// `ACR_ERR_OUTCOME_UNKNOWN` if the command may have taken effect.
public final class Reader: @unchecked Sendable {
    let handle: OpaquePointer
    private var afterClose: () -> Void = {}

    let lock = NSLock()  // for the three below
    var loops = 0
    var tracer: Tracer?
    var tape: WipedBuffer?

    /// Takes over an open `acr_reader`.
    public init(owning handle: OpaquePointer) {
        self.handle = handle
    }

    /// The same, where something else must last as long as the reader: `afterClose` frees it.
    public convenience init(owning handle: OpaquePointer, afterClose: @escaping () -> Void) {
        self.init(owning: handle)
        self.afterClose = afterClose
    }

    deinit {
        acr_reader_close(handle)
        afterClose()
    }

    /// Runs any blocking C calls on the `acr_reader`, on a thread of their own.
    public func perform<Value: Sendable>(_ body: @escaping @Sendable (OpaquePointer) throws -> Value) async throws
        -> Value
    {
        try await BlockingCall { acr_reader_cancel(self.handle) }
            .run(on: .global(qos: .userInitiated)) { try body(self.handle) }
    }

    /// Wakes the reader, keeps it awake, and returns the next swipe, still encrypted. `timeout` is in seconds.
    public func swipe(timeout: TimeInterval? = nil) async throws -> Swipe {
        try await perform { reader in
            var event = acr_event()
            try ReaderError.check(acr_reader_wait_swipe(reader, milliseconds(timeout), &event))
            return Swipe(event)
        }
    }

    /// The next event, such as `ACR_EVENT_AUDIO` when the reader is plugged in or out. It does not wake the reader.
    public func event(timeout: TimeInterval? = nil) async throws -> acr_event {
        try await perform { reader in
            var event = acr_event()
            try ReaderError.check(acr_reader_next_event(reader, milliseconds(timeout), &event))
            return event
        }
    }

    /// The battery level and the sleep timeout.
    public func status() async throws -> acr_reader_status {
        try await perform { reader in
            var status = acr_reader_status()
            try ReaderError.check(acr_reader_get_status(reader, &status))
            return status
        }
    }

    /// Puts the reader to sleep, to save its battery. The next command wakes it.
    public func sleep() async throws {
        try await perform { try ReaderError.check(acr_reader_sleep($0)) }
    }

    /// Carries one provisioning request from your server to the reader, and returns the reply for the server.
    public func relay(_ request: Data) async throws -> Data {
        try await perform { reader in
            try receive(ACR_MAX_PROVISION_MESSAGE) {
                acr_reader_relay(reader, Array(request), request.count, $0, $1, $2)
            }
        }
    }
}

#if os(iOS)
    import AVFoundation

    extension Reader {
        /// Asks for the microphone if need be, and opens the reader on the headset jack. It need not be plugged in
        /// yet. The app's Info.plist must have `NSMicrophoneUsageDescription`.
        public static func open(options: acr_reader_options = .init(), audio: acr_ios_options = .init()) async throws
            -> Reader
        {
            guard await mayRecord() else { throw ReaderError(ACR_ERR_PERMISSION) }
            var options = options
            var audio = audio
            var handle: OpaquePointer?
            options.size = MemoryLayout.size(ofValue: options)
            audio.size = MemoryLayout.size(ofValue: audio)
            try ReaderError.check(acr_ios_open(&options, &audio, &handle))
            return Reader(owning: handle!)
        }

        private static func mayRecord() async -> Bool {
            if #available(iOS 17, *) { return await AVAudioApplication.requestRecordPermission() }
            return await withCheckedContinuation { continuation in
                AVAudioSession.sharedInstance().requestRecordPermission { continuation.resume(returning: $0) }
            }
        }
    }
#endif
