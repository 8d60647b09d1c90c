// Any byte range of a memory card or tag.
import Foundation
import acrkit

/// What a read or write may need beside its range.
public struct MemoryOptions: Sendable {
    /// The code, password or key to present. None is ever guessed.
    public var code: Data?
    /// Which key of a MIFARE Classic sector `code` is.
    public var keyType = ACR_KEY_A
    /// Which password of an AT88SC153 or AT88SC1608 it is: an `acr_password`, plus the number of the set.
    public var password: UInt32 = 0
    /// The page size of an I2C card, and the service of a FeliCa card; 0 for the usual one.
    public var pageSize: UInt32 = 0, service: UInt32 = 0
    /// Write what cannot be undone.
    public var allowIrreversible = false
    /// Present the code although a wrong one would lock the card for good.
    public var allowLastTry = false
    /// Go on although the ATR is that of another family.
    public var allowOtherATR = false

    public init(code: Data? = nil) {
        self.code = code
    }

    /// Runs one C call with these options, and throws its failure.
    fileprivate func run(_ call: (UnsafePointer<acr_memory_options>, inout acr_memory_result) -> acr_status) throws {
        var options = acr_memory_options()
        options.size = MemoryLayout<acr_memory_options>.size
        options.key_type = keyType
        options.password = password
        options.page_size = pageSize
        options.service = service
        if allowIrreversible { options.allow |= ACR_ALLOW_IRREVERSIBLE.rawValue }
        if allowLastTry { options.allow |= ACR_ALLOW_LAST_TRY.rawValue }
        if allowOtherATR { options.allow |= ACR_ALLOW_OTHER_ATR.rawValue }
        var result = acr_memory_result()
        let status = (code ?? Data()).withUnsafeBytes { (bytes: UnsafeRawBufferPointer) in
            options.code = bytes.isEmpty ? nil : bytes.bindMemory(to: UInt8.self).baseAddress
            options.code_length = bytes.count
            return call(&options, &result)
        }
        if status != ACR_OK { throw MemoryError(status, result) }
    }
}

/// A read or write that failed, and how far it got.
public struct MemoryError: LocalizedError, CustomStringConvertible, Equatable {
    public let status: acr_status
    /// Bytes from the start of the range that were read, or were written and read back.
    public let done: Int
    /// Bytes after those that may have changed.
    public let uncertain: Int
    /// The byte that the failure is about.
    public let address: Int
    /// Of the code, if the card was asked and keeps a count.
    public let triesLeft: Int?

    init(_ status: acr_status, _ result: acr_memory_result = .init(done: 0, uncertain: 0, address: 0, tries_left: -1)) {
        self.status = status
        done = result.done
        uncertain = result.uncertain
        address = Int(result.address)
        triesLeft = result.tries_left < 0 ? nil : Int(result.tries_left)
    }

    public var description: String { ReaderError(status).description }
    public var errorDescription: String? { description }
}

/// Larger than any card, so that a wild count is refused before room is made for it.
private let longestRange = 1 << 20

extension Card {
    /// The likeliest kind of the connected card. Tags of the Ultralight family are told apart by reading them.
    public func kind() async throws -> acr_kind {
        try await perform { card in
            var length = 0
            let atr = acr_card_atr(card, &length)
            var kind = acr_kind_from_atr(acr_card_slot(card), atr, length)
            if kind == ACR_KIND_ULTRALIGHT { try ReaderError.check(acr_ultralight_identify(card, &kind, nil)) }
            return kind
        }
    }

    /// Reads `count` bytes from `address`. Throws `MemoryError`.
    public func read(_ kind: acr_kind, at address: Int, count: Int, options: MemoryOptions = .init()) async throws
        -> Data
    {
        guard let start = UInt32(exactly: address), (0...longestRange).contains(count) else {
            throw MemoryError(ACR_ERR_RANGE)
        }
        return try await perform { card in
            var bytes = [UInt8](repeating: 0, count: count)
            try options.run { acr_memory_read(card, kind, start, &bytes, count, $0, &$1) }
            return Data(bytes)
        }
    }

    /// Writes `data` at `address`, and reads it back. Throws `MemoryError`.
    public func write(_ kind: acr_kind, at address: Int, data: Data, options: MemoryOptions = .init()) async throws {
        guard let start = UInt32(exactly: address) else { throw MemoryError(ACR_ERR_RANGE) }
        try await perform { card in
            try options.run { acr_memory_write(card, kind, start, Array(data), data.count, $0, &$1) }
        }
    }
}
