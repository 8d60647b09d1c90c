package com.acs.audiojack;

/** The listeners that the app has registered. Any may be null, and may be replaced from any thread. */
final class Listeners {
    volatile AudioJackReader.OnResetCompleteListener resetComplete;
    volatile AudioJackReader.OnAuthCompleteListener authComplete;
    volatile AudioJackReader.OnResultAvailableListener resultAvailable;
    volatile AudioJackReader.OnStatusAvailableListener statusAvailable;
    volatile AudioJackReader.OnFirmwareVersionAvailableListener firmwareVersionAvailable;
    volatile AudioJackReader.OnCustomIdAvailableListener customIdAvailable;
    volatile AudioJackReader.OnDeviceIdAvailableListener deviceIdAvailable;
    volatile AudioJackReader.OnDukptOptionAvailableListener dukptOptionAvailable;
    volatile AudioJackReader.OnTrackDataOptionAvailableListener trackDataOptionAvailable;
    volatile AudioJackReader.OnPiccAtrAvailableListener piccAtrAvailable;
    volatile AudioJackReader.OnPiccResponseApduAvailableListener piccResponseApduAvailable;
    volatile AudioJackReader.OnTrackDataNotificationListener trackDataNotification;
    volatile AudioJackReader.OnTrackDataAvailableListener trackDataAvailable;
    volatile AudioJackReader.OnRawDataAvailableListener rawDataAvailable;
}
