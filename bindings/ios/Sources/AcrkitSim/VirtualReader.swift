// Virtual readers, for an app's tests and for the simulator.
@_exported import AcrkitSwift
@_exported import acrkit_sim

/// A virtual reader could not be made as specified.
public struct VirtualReaderError: Error, CustomStringConvertible {
    /// What is wrong with the specification, in English.
    public let description: String
}

extension Reader {
    /// A reader that is reached through the real modem, but with no audio hardware.
    /// `spec` is as for `acrkit --reader sim:`, such as "acr31,field,swipe=500" or "acr35,card=ntag213".
    public static func virtual(_ spec: String) throws -> Reader {
        var sim: OpaquePointer?
        var detail = acr_detail()
        guard acr_sim_open(spec, &sim, &detail) == ACR_OK else {
            let text = withUnsafeBytes(of: detail.text) { String(decoding: $0.prefix { $0 != 0 }, as: UTF8.self) }
            throw VirtualReaderError(description: text)
        }
        var handle: OpaquePointer?
        let status = acr_sim_connect(sim, nil, &handle)
        guard let handle else {
            acr_sim_close(sim)
            throw ReaderError(status)
        }
        return Reader(owning: handle) { [sim] in acr_sim_close(sim) }
    }
}
