import Foundation
import acrkit

/// Copies of keys for C to point at. They last until `withSecrets` returns, which wipes them.
final class Secrets {
    fileprivate var buffers: [UnsafeMutableBufferPointer<UInt8>] = []

    func allocate(_ count: Int) -> UnsafeMutablePointer<UInt8> {
        let buffer = UnsafeMutableBufferPointer<UInt8>.allocate(capacity: max(count, 1))
        buffer.initialize(repeating: 0)
        buffers.append(buffer)
        return buffer.baseAddress!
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
    let secrets = Secrets()
    defer {
        for buffer in secrets.buffers {
            acr_wipe(buffer.baseAddress, buffer.count)
            buffer.deallocate()
        }
    }
    return try body(secrets)
}
