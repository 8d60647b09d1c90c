/* Apple's side of acr_ios_system: AVAudioSession, a RemoteIO unit, and their notifications. It decides nothing. */
#include "bindings/ios/driver.h"

/* The Swift package compiles this file for macOS and Linux too. Clang defines this name for iOS alone. */
#ifdef __ENVIRONMENT_IPHONE_OS_VERSION_MIN_REQUIRED__
#import <AVFoundation/AVFoundation.h>
#import <AudioToolbox/AudioToolbox.h>
#import <UIKit/UIKit.h>

enum { OUTPUT_BUS = 0, INPUT_BUS = 1 };

/* All that the audio threads touch, so that they stay clear of the Objective-C runtime. */
typedef struct remote_io {
    acr_ios_driver driver;
    AudioUnit unit;
    void *owner; /* the reader's reference to the ACRRemoteIO around this */
} remote_io;

static bool may_record(void *context __unused)
{
    if (@available(iOS 17, *))
        return AVAudioApplication.sharedInstance.recordPermission == AVAudioApplicationRecordPermissionGranted;
    return AVAudioSession.sharedInstance.recordPermission == AVAudioSessionRecordPermissionGranted;
}

static bool activate(void *context __unused, uint32_t sample_rate)
{
    AVAudioSession *session = AVAudioSession.sharedInstance;
    if (![session setCategory:AVAudioSessionCategoryPlayAndRecord
                         mode:AVAudioSessionModeMeasurement
                      options:0
                        error:nil])
        return false;
    [session setPreferredSampleRate:sample_rate error:nil]; /* if refused, the unit converts */
    [session setPreferredIOBufferDuration:0.005 error:nil];
    return [session setActive:YES error:nil];
}

static void deactivate(void *context __unused)
{
    [AVAudioSession.sharedInstance setActive:NO
                                 withOptions:AVAudioSessionSetActiveOptionNotifyOthersOnDeactivation
                                       error:nil];
}

static acr_ios_port port_of(NSArray<AVAudioSessionPortDescription *> *ports, AVAudioSessionPort jack)
{
    AVAudioSessionPort type = ports.count == 1 ? ports.firstObject.portType : nil;
    if ([type isEqualToString:jack])
        return ACR_IOS_JACK;
    return [type isEqualToString:AVAudioSessionPortUSBAudio] ? ACR_IOS_USB : ACR_IOS_ELSEWHERE;
}

static acr_ios_session describe(void *context __unused)
{
    AVAudioSession *session = AVAudioSession.sharedInstance;
    AVAudioSessionRouteDescription *route = session.currentRoute;
    return (acr_ios_session){.configured = [session.category isEqualToString:AVAudioSessionCategoryPlayAndRecord] &&
                                           [session.mode isEqualToString:AVAudioSessionModeMeasurement],
                             .output = port_of(route.outputs, AVAudioSessionPortHeadphones),
                             .input = port_of(route.inputs, AVAudioSessionPortHeadsetMic),
                             .output_channels = session.outputNumberOfChannels,
                             .sample_rate = session.sampleRate,
                             .volume = session.outputVolume};
}

/* These belong to the app, as its session does, and not to any one reader. */
static AVAudioSessionCategory app_category;
static AVAudioSessionMode app_mode;
static AVAudioSessionCategoryOptions app_options;

static void save_app_session(void *context __unused)
{
    app_category = AVAudioSession.sharedInstance.category;
    app_mode = AVAudioSession.sharedInstance.mode;
    app_options = AVAudioSession.sharedInstance.categoryOptions;
}

/* Our category would send the app's later sounds to the earpiece. If the app has set another meanwhile, that stays. */
static void restore_app_session(void *context)
{
    if (describe(context).configured)
        [AVAudioSession.sharedInstance setCategory:app_category mode:app_mode options:app_options error:nil];
}

/* Input has a callback of its own because, when the unit converts rates, its blocks differ from the output's. */
static OSStatus capture(void *context, AudioUnitRenderActionFlags *flags, const AudioTimeStamp *time, UInt32 bus,
                        UInt32 frames, AudioBufferList *none __unused)
{
    remote_io *io = context;
    AudioBufferList input = {1, {{1, frames * (UInt32)sizeof(float), NULL}}}; /* NULL: the unit lends its buffer */
    OSStatus status = AudioUnitRender(io->unit, flags, time, bus, frames, &input);
    if (status == noErr)
        acr_ios_driver_capture(&io->driver, input.mBuffers[0].mData, frames);
    return status;
}

static OSStatus render(void *context, AudioUnitRenderActionFlags *flags __unused, const AudioTimeStamp *time __unused,
                       UInt32 bus __unused, UInt32 frames, AudioBufferList *output)
{
    remote_io *io = context;
    acr_ios_driver_render(&io->driver, output->mBuffers[0].mData, frames);
    return noErr;
}

static AudioStreamBasicDescription interleaved_floats(uint32_t sample_rate, UInt32 channels)
{
    return (AudioStreamBasicDescription){.mSampleRate = sample_rate,
                                         .mFormatID = kAudioFormatLinearPCM,
                                         .mFormatFlags = kAudioFormatFlagsNativeFloatPacked,
                                         .mBytesPerPacket = channels * (UInt32)sizeof(float),
                                         .mFramesPerPacket = 1,
                                         .mBytesPerFrame = channels * (UInt32)sizeof(float),
                                         .mChannelsPerFrame = channels,
                                         .mBitsPerChannel = 32};
}

#define SET(property, scope, bus, value)                                                                               \
    (AudioUnitSetProperty(io->unit, property, scope, bus, &(value), sizeof(value)) == noErr)

static bool start(void *context, uint32_t sample_rate)
{
    remote_io *io = context;
    const AudioComponentDescription kind = {.componentType = kAudioUnitType_Output,
                                            .componentSubType = kAudioUnitSubType_RemoteIO,
                                            .componentManufacturer = kAudioUnitManufacturer_Apple};
    const UInt32 on = 1;
    const AudioStreamBasicDescription mono = interleaved_floats(sample_rate, 1);
    const AudioStreamBasicDescription stereo = interleaved_floats(sample_rate, 2);
    const AURenderCallbackStruct input = {capture, io}, output = {render, io};
    AudioComponent component = AudioComponentFindNext(NULL, &kind);
    return component && AudioComponentInstanceNew(component, &io->unit) == noErr &&
           SET(kAudioOutputUnitProperty_EnableIO, kAudioUnitScope_Input, INPUT_BUS, on) &&
           SET(kAudioUnitProperty_StreamFormat, kAudioUnitScope_Output, INPUT_BUS, mono) &&
           SET(kAudioUnitProperty_StreamFormat, kAudioUnitScope_Input, OUTPUT_BUS, stereo) &&
           SET(kAudioOutputUnitProperty_SetInputCallback, kAudioUnitScope_Global, INPUT_BUS, input) &&
           SET(kAudioUnitProperty_SetRenderCallback, kAudioUnitScope_Input, OUTPUT_BUS, output) &&
           AudioUnitInitialize(io->unit) == noErr && AudioOutputUnitStart(io->unit) == noErr;
}

static void stop(void *context)
{
    remote_io *io = context;
    if (!io->unit)
        return;
    AudioOutputUnitStop(io->unit);
    AudioUnitUninitialize(io->unit);
    AudioComponentInstanceDispose(io->unit);
    io->unit = NULL;
}

/* Runs the driver on a serial queue. Blocks on that queue keep it alive after the reader has gone. */
@interface ACRRemoteIO : NSObject {
  @public
    remote_io io;
    dispatch_queue_t queue;
    dispatch_source_t timer;
    NSDictionary<NSNotificationName, NSNumber *> *events;
}
@end

@implementation ACRRemoteIO

- (void)noticed:(NSNotification *)notification
{
    acr_ios_driver_hold(&io.driver);
    NSNumber *type = notification.userInfo[AVAudioSessionInterruptionTypeKey];
    NSNumber *reason = notification.userInfo[AVAudioSessionRouteChangeReasonKey];
    acr_ios_event event = (acr_ios_event)events[notification.name].intValue;
    if (event == ACR_IOS_INTERRUPTION_BEGAN && type.unsignedIntegerValue == AVAudioSessionInterruptionTypeEnded)
        event = ACR_IOS_INTERRUPTION_ENDED;
    if (event == ACR_IOS_ROUTE_CHANGED &&
        reason.unsignedIntegerValue == AVAudioSessionRouteChangeReasonNewDeviceAvailable)
        event = ACR_IOS_PLUGGED_IN;
    dispatch_async(queue, ^{
      acr_ios_driver_handle(&self->io.driver, event);
    });
}

- (void)begin
{
    queue = dispatch_queue_create("acrkit.audio", DISPATCH_QUEUE_SERIAL);
    events = @{
        AVAudioSessionRouteChangeNotification : @(ACR_IOS_ROUTE_CHANGED),
        AVAudioSessionInterruptionNotification : @(ACR_IOS_INTERRUPTION_BEGAN),
        AVAudioSessionMediaServicesWereResetNotification : @(ACR_IOS_MEDIA_RESET),
        UIApplicationDidEnterBackgroundNotification : @(ACR_IOS_ENTERED_BACKGROUND),
        UIApplicationDidBecomeActiveNotification : @(ACR_IOS_BECAME_ACTIVE)
    };
    for (NSNotificationName name in events)
        [NSNotificationCenter.defaultCenter addObserver:self selector:@selector(noticed:) name:name object:nil];

    dispatch_block_t tick = ^{
      acr_ios_driver_tick(&self->io.driver);
    };
    dispatch_sync(queue, tick);
    timer = dispatch_source_create(DISPATCH_SOURCE_TYPE_TIMER, 0, 0, queue);
    dispatch_source_set_timer(timer, DISPATCH_TIME_NOW, ACR_IOS_TICK_MS * NSEC_PER_MSEC, 50 * NSEC_PER_MSEC);
    dispatch_source_set_event_handler(timer, tick);
    dispatch_resume(timer);
}

- (void)end
{
    [NSNotificationCenter.defaultCenter removeObserver:self];
    dispatch_source_cancel(timer);
    dispatch_sync(queue, ^{
      acr_ios_driver_finish(&self->io.driver);
    });
}

@end

static void close_driver(void *context)
{
    remote_io *io = context;
    ACRRemoteIO *owner = CFBridgingRelease(io->owner);
    [owner end];
}

acr_status acr_ios_open(const acr_reader_options *options, const acr_ios_options *audio, acr_reader **reader)
{
    ACRRemoteIO *owner = [ACRRemoteIO new];
    const acr_ios_system system = {.context = &owner->io,
                                   .may_record = may_record,
                                   .activate = activate,
                                   .deactivate = deactivate,
                                   .describe = describe,
                                   .start = start,
                                   .stop = stop,
                                   .save_app_session = save_app_session,
                                   .restore_app_session = restore_app_session,
                                   .close = close_driver};
    acr_status status = acr_ios_driver_open(&owner->io.driver, &system, options, audio, reader);
    if (status == ACR_OK) {
        owner->io.owner = (__bridge_retained void *)owner;
        [owner begin];
    }
    return status;
}
#endif
