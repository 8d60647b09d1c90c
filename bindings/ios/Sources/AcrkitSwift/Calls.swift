// How C calls become Swift ones: errors, buffers, and waiting without holding up a task's thread.
import Foundation
@_exported import acrkit

/// A failure, with the C library's status.
public struct ReaderError: LocalizedError, CustomStringConvertible, Equatable {
    public let status: acr_status
    private let cause: String

    public init(_ status: acr_status) {
        self.init(status, "")
    }

    init(_ status: acr_status, _ cause: String) {
        self.status = status
        self.cause = cause
    }

    /// Only the status counts, since the wording of a cause may change.
    public static func == (left: ReaderError, right: ReaderError) -> Bool { left.status == right.status }

    /// What failed and what to try, in English.
    public var description: String { cause.isEmpty ? String(cString: acr_strerror(status)) : cause }
    public var errorDescription: String? { description }

    /// Throws any status but `ACR_OK`.
    public static func check(_ status: acr_status) throws {
        if status != ACR_OK { throw ReaderError(status) }
    }

    /// The same, for a call that can say more of its failure.
    static func explain(_ call: (UnsafeMutablePointer<acr_detail>) -> acr_status) throws {
        var detail = acr_detail()
        let status = call(&detail)
        if status != ACR_OK { throw ReaderError(status, string(detail.text)) }
    }
}

/// The bytes that `call` stores, given a buffer, its capacity, and a place for their length.
func receive(_ capacity: Int32, _ call: (UnsafeMutablePointer<UInt8>, Int, UnsafeMutablePointer<Int>) -> acr_status)
    throws -> Data
{
    try withSecrets { secrets in
        let buffer = secrets.allocate(Int(capacity))
        var length = 0
        try ReaderError.check(call(buffer, Int(capacity), &length))
        return Data(bytes: buffer, count: length)
    }
}

/// Swift sees a C array of `char` as a tuple.
func string<Characters>(_ characters: Characters) -> String {
    withUnsafeBytes(of: characters) { String(decoding: $0.prefix { $0 != 0 }, as: UTF8.self) }
}

/// No timeout, or one too long to count, is for ever.
func milliseconds(_ seconds: TimeInterval?) -> UInt32 {
    guard let seconds, seconds * 1000 < Double(UInt32.max) else { return UInt32.max }
    return UInt32(max(seconds, 0) * 1000)
}

/// A blocking call that follows the cancellation of its task.
final class BlockingCall: @unchecked Sendable {
    private let lock = NSLock()
    private let interrupt: @Sendable () -> Void
    private var running = false, cancelled = false

    /// `interrupt` ends the C call in progress.
    init(interrupt: @escaping @Sendable () -> Void) {
        self.interrupt = interrupt
    }

    func run<Value: Sendable>(on queue: DispatchQueue, _ body: @escaping @Sendable () throws -> Value) async throws
        -> Value
    {
        try await withTaskCancellationHandler {
            try await withCheckedThrowingContinuation { continuation in
                queue.async { continuation.resume(with: Result { try self.runUnlessCancelled(body) }) }
            }
        } onCancel: {
            cancel()
        }
    }

    private func runUnlessCancelled<Value>(_ body: () throws -> Value) throws -> Value {
        lock.lock()
        running = !cancelled
        lock.unlock()
        guard running else { throw ReaderError(ACR_ERR_CANCELLED) }
        defer {
            lock.lock()
            running = false
            lock.unlock()
        }
        return try body()
    }

    /// An interrupt that comes just before the C call begins is lost, so it is repeated until the body returns.
    private func cancel() {
        lock.lock()
        defer { lock.unlock() }
        cancelled = true
        guard running else { return }
        interrupt()
        DispatchQueue.global().asyncAfter(deadline: .now() + .milliseconds(20)) { [weak self] in self?.cancel() }
    }
}
