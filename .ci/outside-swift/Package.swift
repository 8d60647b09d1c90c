// swift-tools-version:5.9
// A user's project, which .ci/checks/71-swift.sh builds outside the checkout.
import PackageDescription

let package = Package(
    name: "App",
    platforms: [.macOS(.v10_15)],
    dependencies: [.package(url: "file:///tmp/acrkit", branch: "main")],
    targets: [.executableTarget(name: "App", dependencies: [.product(name: "AcrkitSim", package: "acrkit")])]
)
