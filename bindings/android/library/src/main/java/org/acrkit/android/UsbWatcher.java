package org.acrkit.android;

import android.annotation.TargetApi;
import android.app.PendingIntent;
import android.content.BroadcastReceiver;
import android.content.Context;
import android.content.Intent;
import android.content.IntentFilter;
import android.hardware.usb.UsbDevice;
import android.hardware.usb.UsbManager;
import android.os.Build;
import android.os.Handler;
import android.os.Looper;
import androidx.annotation.MainThread;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Tells an app which USB readers it may open, and asks the user's permission for each one that is or becomes attached.
 * Start it in {@code onStart} and close it in {@code onStop}. It is used on the main thread, and nothing in it blocks.
 */
public final class UsbWatcher implements AutoCloseable {
    /** Hears of readers, on the main thread. A lambda is enough for those that may be opened. */
    public interface Listener {
        /** The reader is attached and permitted. Pass it to {@link UsbReaders#open} on another thread. */
        void onAvailable(UsbDevice device);

        /** The user refused. {@link UsbWatcher#requestPermission} asks again. */
        default void onDenied(UsbDevice device) {
        }

        /** The reader was unplugged. Close its card. */
        default void onDetached(UsbDevice device) {
        }
    }

    private static final String ACTION_ANSWER = "org.acrkit.android.USB_PERMISSION";
    private static final String EXTRA_DEVICE_NAME = "org.acrkit.android.DEVICE_NAME";

    private final Context context;
    /** Null on a device with no USB host, which then has no readers either. */
    private final UsbManager manager;
    private final Listener listener;
    private final Map<String, UsbDevice> attached = new HashMap<>();
    private final Set<String> awaitingAnswer = new HashSet<>();
    private boolean closed;

    /** A broadcast is only a reason to ask UsbManager, so one that another app forges grants nothing. */
    private final BroadcastReceiver receiver = new BroadcastReceiver() {
        @Override
        public void onReceive(Context receiving, Intent intent) {
            scan();
            if (ACTION_ANSWER.equals(intent.getAction())) {
                takeAnswer(intent.getStringExtra(EXTRA_DEVICE_NAME));
            }
        }
    };

    private UsbWatcher(Context context, Listener listener) {
        this.context = context;
        this.listener = listener;
        manager = context.getSystemService(UsbManager.class);
    }

    /** Starts watching. The listener hears of the readers that are already attached soon after this returns. */
    @MainThread
    public static UsbWatcher start(Context context, Listener listener) {
        UsbWatcher watcher = new UsbWatcher(context.getApplicationContext(), listener);
        IntentFilter filter = new IntentFilter(ACTION_ANSWER);
        filter.addAction(UsbManager.ACTION_USB_DEVICE_ATTACHED);
        filter.addAction(UsbManager.ACTION_USB_DEVICE_DETACHED);
        if (Build.VERSION.SDK_INT >= Build.VERSION_CODES.TIRAMISU) {
            watcher.registerUnexported(filter);
        } else {
            watcher.context.registerReceiver(watcher.receiver, filter);
        }
        new Handler(Looper.getMainLooper()).post(watcher::scan);
        return watcher;
    }

    /** Asks the user again, after a refusal. It does nothing for a reader that is no longer attached. */
    @MainThread
    public void requestPermission(UsbDevice device) {
        String name = device.getDeviceName();
        if (closed || !attached.containsKey(name)) {
            return;
        }
        awaitingAnswer.add(name);
        // API 31 demands that it be marked mutable or not, and API 34 refuses a mutable one that names no package.
        // Android cannot add its own extras to an immutable one, so the device's name is put in here.
        Intent answer = new Intent(ACTION_ANSWER).setPackage(context.getPackageName());
        answer.putExtra(EXTRA_DEVICE_NAME, name);
        int flags = PendingIntent.FLAG_IMMUTABLE | PendingIntent.FLAG_UPDATE_CURRENT;
        manager.requestPermission(device, PendingIntent.getBroadcast(context, name.hashCode(), answer, flags));
    }

    /** Stops watching; the listener hears nothing more. Open cards stay open. It is safe to call twice. */
    @Override
    @MainThread
    public void close() {
        if (!closed) {
            closed = true;
            context.unregisterReceiver(receiver);
        }
    }

    /** API 34 demands that a receiver of the app's own broadcasts says whether other apps may reach it. */
    @TargetApi(Build.VERSION_CODES.TIRAMISU)
    private void registerUnexported(IntentFilter filter) {
        context.registerReceiver(receiver, filter, Context.RECEIVER_NOT_EXPORTED);
    }

    /** The listener may close the watcher at any point, so each step looks at that again. */
    private void scan() {
        List<UsbDevice> present = UsbReaders.list(context);
        for (UsbDevice device : new ArrayList<>(attached.values())) {
            if (!closed && !present.contains(device)) {
                attached.remove(device.getDeviceName());
                awaitingAnswer.remove(device.getDeviceName());
                listener.onDetached(device);
            }
        }
        for (UsbDevice device : present) {
            if (!closed && attached.put(device.getDeviceName(), device) == null) {
                greet(device);
            }
        }
    }

    private void greet(UsbDevice device) {
        if (manager.hasPermission(device)) {
            listener.onAvailable(device);
        } else {
            requestPermission(device);
        }
    }

    private void takeAnswer(String name) {
        if (closed || !awaitingAnswer.remove(name)) {
            return;
        }
        UsbDevice device = attached.get(name);
        if (manager.hasPermission(device)) {
            listener.onAvailable(device);
        } else {
            listener.onDenied(device);
        }
    }
}
