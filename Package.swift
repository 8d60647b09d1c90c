// swift-tools-version:5.9
// Builds acrkit from source for iOS, macOS and Linux. Linux needs mbedTLS (Debian: libmbedtls-dev).
import PackageDescription

let settings: [CSetting] = [
    .headerSearchPath("."),
    .define("_GNU_SOURCE"),
    .define("ACR_COMMON_CRYPTO", .when(platforms: [.iOS, .macCatalyst, .macOS])),
]

/// SwiftPM compiles every file under a source folder, so each folder's build file and tests are named here.
func notSources(withTests: [String], without: [String]) -> [String] {
    withTests.map { $0 + "/tests" } + (withTests + without).map { $0 + "/CMakeLists.txt" }
}

let notCore = notSources(
    withTests: [
        "crypto", "dsp", "sdk/base", "sdk/cards", "sdk/cards/contact", "sdk/cards/contactless", "sdk/cards/desfire",
        "sdk/cards/emv", "sdk/cards/ndef", "sdk/frames", "sdk/link", "sdk/reader", "sdk/slot", "sdk/slot/ccid",
        "sdk/slot/iso7816",
    ],
    without: ["sdk/link/service", "sdk/reader/swipes"])
let notSim = notSources(
    withTests: ["dsp/channel", "sdk/sim", "sdk/sim/cards", "sdk/sim/usb", "sdk/support"],
    without: [
        "sdk/base/files", "sdk/sim/cards/contact", "sdk/sim/cards/contactless", "sdk/sim/cards/desfire",
        "sdk/sim/cards/emv",
    ])

let package = Package(
    name: "acrkit",
    platforms: [.iOS(.v13), .macOS(.v10_15)],
    products: [
        .library(name: "AcrkitSwift", targets: ["AcrkitSwift"]),
        .library(name: "AcrkitSim", targets: ["AcrkitSim"]),
    ],
    targets: [
        .target(
            name: "acrkit",
            path: ".",
            exclude: notCore + ["dsp/channel", "sdk/base/files"],
            sources: [
                "crypto", "dsp", "sdk/base", "sdk/frames", "sdk/link", "sdk/reader", "sdk/slot", "sdk/cards",
                "bindings/ios/driver.c", "bindings/ios/remote_io.m",
            ],
            publicHeadersPath: "sdk/include",
            cSettings: settings,
            linkerSettings: ["m", "mbedcrypto"].map { .linkedLibrary($0, .when(platforms: [.linux])) }
                + ["AVFoundation", "AudioToolbox", "UIKit"].map { .linkedFramework($0, .when(platforms: [.iOS])) }
        ),
        .target(
            name: "acrkit_sim",
            dependencies: ["acrkit"],
            path: ".",
            exclude: notSim,
            sources: ["dsp/channel", "sdk/base/files", "sdk/sim", "sdk/support"],
            publicHeadersPath: "bindings/ios/sim-module",
            cSettings: settings
        ),
        .target(name: "AcrkitSwift", dependencies: ["acrkit"], path: "bindings/ios/Sources/AcrkitSwift"),
        .target(
            name: "AcrkitSim", dependencies: ["AcrkitSwift", "acrkit_sim"], path: "bindings/ios/Sources/AcrkitSim"),
    ]
)
