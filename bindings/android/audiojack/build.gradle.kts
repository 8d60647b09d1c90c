// The drop-in for ACS's com.acs.audiojack. Its tests are Maven's: see pom.xml.
plugins {
    id("com.android.library")
    `maven-publish`
}

android {
    namespace = "org.acrkit.audiojack"
    compileSdk = 35

    defaultConfig {
        minSdk = 23
    }

    publishing {
        singleVariant("release") { withSourcesJar() }
    }
}

dependencies {
    api(project(":acrkit"))
}
