import AcrkitSim

let reader = try Reader.virtual("acr31,field,swipe=500")
let tracks = try await reader.swipe(timeout: 30).decrypt(with: .factory)
print(tracks.track2?.masked ?? "no track 2")

do {
    _ = try Reader.virtual("acr99")
} catch let error as VirtualReaderError {
    print(error)
}
