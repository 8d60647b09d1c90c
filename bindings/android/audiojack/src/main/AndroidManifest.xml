<?xml version="1.0" encoding="utf-8"?>
<manifest xmlns:android="http://schemas.android.com/apk/res/android">
    <application>
        <provider
            android:name="org.acrkit.audiojack.ContextProvider"
            android:authorities="${applicationId}.acrkit-audiojack"
            android:exported="false" />
    </application>
</manifest>
