import Foundation
import acrkit

/// Memory for C to use. It is wiped when the last reference goes.
final class WipedBuffer {
    let bytes: UnsafeMutablePointer<UInt8>
    let capacity: Int

    init(capacity: Int) {
        self.capacity = capacity
        bytes = .allocate(capacity: max(capacity, 1))
    }

    deinit {
        acr_wipe(bytes, capacity)
        bytes.deallocate()
    }
}

/// Buffers and copies of keys for C to point at. They last until `withSecrets` returns, which wipes them.
final class Secrets {
    private var buffers: [WipedBuffer] = []

    func allocate(_ count: Int) -> UnsafeMutablePointer<UInt8> {
        let buffer = WipedBuffer(capacity: count)
        buffers.append(buffer)
        return buffer.bytes
    }

    func copy(_ bytes: Data) -> UnsafePointer<UInt8> {
        let start = allocate(bytes.count)
        bytes.copyBytes(to: start, count: bytes.count)
        return UnsafePointer(start)
    }

    /// C takes these without a length, so any other length is refused here.
    func copy(_ bytes: Data?, size: Int32, name: String) throws -> UnsafePointer<UInt8>? {
        guard let bytes else { return nil }
        guard bytes.count == size else {
            throw ReaderError(ACR_ERR_ARG, "\(name) is \(bytes.count) bytes, not \(size)")
        }
        return copy(bytes)
    }

    func key(_ bytes: Data?, _ name: String = "The key") throws -> UnsafePointer<UInt8>? {
        try copy(bytes, size: ACR_KEY_SIZE, name: name)
    }
}

func withSecrets<Value>(_ body: (Secrets) throws -> Value) rethrows -> Value {
    try withExtendedLifetime(Secrets(), body)
}
