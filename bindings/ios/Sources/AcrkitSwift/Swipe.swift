import Foundation
import acrkit

/// A swipe as the reader sent it. Send `frame` to the server that holds the keys, or decrypt it here.
public struct Swipe: Sendable {
    public let frame: Data

    public init(frame: Data) {
        self.frame = frame
    }

    /// From an `ACR_EVENT_SWIPE`.
    public init(_ event: acr_event) {
        frame = withUnsafeBytes(of: event.frame) { Data($0.prefix(event.frame_length)) }
    }

    /// What a reader encrypts with. Each key is 16 bytes.
    public enum Key: Sendable {
        /// The published key of a new reader, which protects nothing.
        case factory
        case aes(Data)
        /// DUKPT: the base derivation key, or one reader's initial key.
        case bdk(Data)
        case ipek(Data)
    }

    /// Swift cannot wipe its strings: where that matters, call `acr_swipe_decrypt` and `acr_wipe` yourself.
    public func decrypt(with key: Key) throws -> Tracks {
        try decrypt(with: key, forbidFactoryKey: false)
    }

    /// For servers: `forbidFactoryKey` refuses a swipe under that key with `ACR_ERR_NO_KEY`, even if it is given.
    public func decrypt(with key: Key, forbidFactoryKey: Bool) throws -> Tracks {
        var swipe = acr_swipe()
        defer { acr_wipe(&swipe, MemoryLayout<acr_swipe>.size) }
        var options = acr_swipe_options()
        options.size = MemoryLayout<acr_swipe_options>.size
        options.forbid_factory_key = forbidFactoryKey
        try withSecrets { secrets in
            switch key {
            case .factory: break
            case .aes(let bytes): options.aes_key = try secrets.key(bytes, "The AES key")
            case .bdk(let bytes): options.bdk = try secrets.key(bytes, "The BDK")
            case .ipek(let bytes): options.ipek = try secrets.key(bytes, "The IPEK")
            }
            try ReaderError.check(acr_swipe_decrypt(Array(frame), frame.count, &options, &swipe))
        }
        return Tracks(track1: Track(swipe.track1), track2: Track(swipe.track2))
    }

    /// The encrypted parts of a swipe: one block with the fixed key, or each track and its MAC with DUKPT.
    public enum Part: Sendable {
        case aesBlock, track1, track1MAC, track2, track2MAC
    }

    /// One encrypted part, for a gateway or an HSM. It needs no key. Nil unless the reader read and sent it.
    public func encrypted(_ part: Part) throws -> Data? {
        let (read1, read2) = try parse { ($0.track1.isEncrypted, $0.track2.isEncrypted) }
        switch part {
        case .aesBlock: return read1 || read2 ? try copy(ACR_SWIPE_AES_BLOCK) : nil
        case .track1: return read1 ? try copy(ACR_SWIPE_TRACK1) : nil
        case .track1MAC: return read1 ? try copy(ACR_SWIPE_TRACK1_MAC) : nil
        case .track2: return read2 ? try copy(ACR_SWIPE_TRACK2) : nil
        case .track2MAC: return read2 ? try copy(ACR_SWIPE_TRACK2_MAC) : nil
        }
    }

    /// The 10-byte key serial number; nil without DUKPT.
    public func ksn() throws -> Data? {
        try parse { swipe in swipe.dukpt ? withUnsafeBytes(of: swipe.ksn) { Data($0) } : nil }
    }

    private func parse<Value>(_ take: (acr_swipe) -> Value) throws -> Value {
        var swipe = acr_swipe()
        defer { acr_wipe(&swipe, MemoryLayout<acr_swipe>.size) }
        try ReaderError.check(acr_swipe_parse(Array(frame), frame.count, &swipe))
        return take(swipe)
    }

    private func copy(_ part: acr_swipe_part) throws -> Data? {
        let capacity = Int(ACR_SWIPE_PART_SIZE)
        var bytes = [UInt8](repeating: 0, count: capacity)
        var length = 0
        try ReaderError.check(acr_swipe_get_encrypted(Array(frame), frame.count, part, &bytes, capacity, &length))
        return length > 0 ? Data(bytes.prefix(length)) : nil
    }
}

extension acr_track {
    fileprivate var isEncrypted: Bool { state == ACR_TRACK_ENCRYPTED }
}

/// A decrypted swipe. A track that was not read is nil; at least one was.
public struct Tracks: Sendable {
    public let track1, track2: Track?

    /// The card's kind, its fields from both tracks, and whether those agree.
    public var stripe: Stripe { Stripe(track1: track1?.text ?? "", track2: track2?.text ?? "") }

    /// A driving licence's own fields; nil for any other card.
    public var licence: Licence? { Licence(track1: track1?.text ?? "", track2: track2?.text ?? "") }
}

/// One track. Printing or dumping it shows only `masked`.
public struct Track: Sendable, CustomStringConvertible, CustomReflectable {
    /// The whole track, with its card number. It is untrusted: escape it before display.
    public let text: String

    init?(_ track: acr_track) {
        guard track.state == ACR_TRACK_READ else { return nil }
        text = withUnsafeBytes(of: track.text) { String(decoding: $0.prefix(track.length), as: UTF8.self) }
    }

    /// With `*` over all that is not known to be safe to show.
    public var masked: String {
        var characters = acr_track().masked
        _ = withUnsafeMutableBytes(of: &characters) {
            acr_track_mask(text, $0.bindMemory(to: CChar.self).baseAddress, $0.count)
        }
        return string(characters)
    }

    public var description: String { masked }
    public var customMirror: Mirror { Mirror(self, children: ["masked": masked]) }
}
