// Listening for events without blocking, and what a reader can tell of its link.
import Foundation
import acrkit

/// Something that happened at the reader.
public struct ReaderEvent: Sendable {
    /// Later releases may add kinds: ignore those that you do not know.
    public let kind: acr_event_kind
    /// What an `ACR_EVENT_AUDIO`, `ACR_EVENT_LINK` or `ACR_EVENT_READER_ERROR` reports; nil if all is well.
    public let error: ReaderError?
    /// How many swipes were damaged or dropped.
    public let lost: Int
    /// The swipe of an `ACR_EVENT_SWIPE`, still encrypted.
    public let swipe: Swipe?

    init(_ event: acr_event) {
        kind = event.kind
        error = event.status == ACR_OK ? nil : ReaderError(event.status)
        lost = Int(event.lost)
        swipe = event.kind == ACR_EVENT_SWIPE ? Swipe(event) : nil
    }
}

/// The events of a reader, which is kept awake for as long as a loop runs over them.
///
/// Events stay in the reader's own queue until the loop asks for the next, so that `discardSwipes()` and
/// `setMaxSwipeAge(_:)` reach them all. Cancelling the task ends the loop, and no other call.
public struct ReaderEvents: AsyncSequence, Sendable {
    public typealias Element = ReaderEvent
    let reader: Reader

    public func makeAsyncIterator() -> Iterator {
        Iterator(reader: reader)
    }

    public final class Iterator: AsyncIteratorProtocol {
        private let reader: Reader
        private var descriptor: Int32?

        init(reader: Reader) {
            self.reader = reader
        }

        deinit {
            if descriptor != nil { reader.leaveListener() }
        }

        public func next() async throws -> ReaderEvent? {
            let descriptor = try self.descriptor ?? reader.joinListener()
            self.descriptor = descriptor
            while !Task.isCancelled {
                var event = acr_event()
                let status = acr_reader_next_event(reader.handle, 0, &event)
                if status == ACR_OK { return ReaderEvent(event) }
                if status == ACR_ERR_CLOSED { break }
                await waitUntilReadable(descriptor)
            }
            return nil
        }
    }
}

/// Also returns when the task is cancelled.
private func waitUntilReadable(_ descriptor: Int32) async {
    struct Watch: @unchecked Sendable { let source: DispatchSourceRead }
    let watch = Watch(source: DispatchSource.makeReadSource(fileDescriptor: descriptor, queue: .global()))
    // The wait ends in the cancel handler, after which Dispatch no longer touches the descriptor.
    let ended = AsyncStream<Void> { continuation in watch.source.setCancelHandler { continuation.finish() } }
    watch.source.setEventHandler { watch.source.cancel() }
    watch.source.activate()
    await withTaskCancellationHandler {
        await Task { for await _ in ended {} }.value
    } onCancel: {
        watch.source.cancel()
    }
}

extension Reader {
    /// Swipes and changes of state, as `for try await event in reader.events`. Each event goes to one loop only.
    public var events: ReaderEvents { ReaderEvents(reader: self) }

    /// Drops the swipes that wait, and returns their number. Call it as a sale begins.
    @discardableResult public func discardSwipes() -> Int {
        Int(acr_reader_discard_swipes(handle))
    }

    /// Drops each swipe that is not taken within this many seconds. With nil, the default, they wait for ever.
    public func setMaxSwipeAge(_ seconds: TimeInterval?) {
        acr_reader_set_max_swipe_age(handle, seconds == nil ? 0 : max(milliseconds(seconds), 1))
    }

    /// Wakes, retries, damaged frames, latency and signal.
    public var counters: acr_counters {
        var counters = acr_counters()
        counters.size = MemoryLayout<acr_counters>.size
        _ = acr_reader_get_counters(handle, &counters)
        return counters
    }

    /// Hands `handler` a line for each step of the link, free of card data and keys; nil turns that off.
    /// It runs on the library's threads, and must make no call on the reader.
    public func setTrace(_ handler: (@Sendable (_ seconds: TimeInterval, _ line: String) -> Void)?) {
        lock.lock()
        defer { lock.unlock() }
        acr_reader_set_trace(handle, nil, nil)
        tracer = handler.map(Tracer.init)
        guard let tracer else { return }
        let call: acr_trace_handler = { context, time, line in
            Unmanaged<Tracer>.fromOpaque(context!).takeUnretainedValue()
                .handler(Double(time) / 1000, String(cString: line!))
        }
        acr_reader_set_trace(handle, call, Unmanaged.passUnretained(tracer).toOpaque())
    }

    /// The core's listener runs while any loop does. Returns the descriptor that signals events.
    fileprivate func joinListener() throws -> Int32 {
        lock.lock()
        defer { lock.unlock() }
        var descriptor: Int32 = -1
        try ReaderError.check(acr_reader_event_descriptor(handle, &descriptor))
        if loops == 0 { try ReaderError.check(acr_reader_start_listening(handle, nil)) }
        loops += 1
        return descriptor
    }

    fileprivate func leaveListener() {
        lock.lock()
        defer { lock.unlock() }
        loops -= 1
        if loops == 0 { acr_reader_stop_listening(handle) }
    }
}

/// Holds a closure where C can point to it.
final class Tracer {
    let handler: @Sendable (TimeInterval, String) -> Void

    init(_ handler: @escaping @Sendable (TimeInterval, String) -> Void) {
        self.handler = handler
    }
}
