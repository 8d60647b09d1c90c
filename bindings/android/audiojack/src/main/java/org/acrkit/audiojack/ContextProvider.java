package org.acrkit.audiojack;

import android.content.ContentProvider;
import android.content.ContentValues;
import android.content.Context;
import android.database.Cursor;
import android.net.Uri;

/**
 * Not for apps. The audio driver needs a Context, and ACS's constructor takes none. Android creates each provider in
 * the manifest as the app starts, and gives it one. This provider has no content.
 */
public final class ContextProvider extends ContentProvider {
    private static volatile Context application;

    /** The app's Context. Throws IllegalStateException if there is none. */
    public static Context findApplication() {
        Context found = application != null ? application : askActivityThread();
        if (found == null) {
            throw new IllegalStateException("The app has no Context yet; call start() from onCreate or later");
        }
        return found;
    }

    /** Providers are created only in an app's main process. This way is not public API, but works in the others. */
    private static Context askActivityThread() {
        try {
            return (Context) Class.forName("android.app.ActivityThread").getMethod("currentApplication").invoke(null);
        } catch (ReflectiveOperationException hidden) {
            throw new IllegalStateException("Declare " + ContextProvider.class.getName()
                    + " in the manifest, for the process that uses the reader", hidden);
        }
    }

    @Override
    public boolean onCreate() {
        application = getContext().getApplicationContext();
        return true;
    }

    @Override
    public Cursor query(Uri uri, String[] projection, String selection, String[] arguments, String order) {
        return null;
    }

    @Override
    public String getType(Uri uri) {
        return null;
    }

    @Override
    public Uri insert(Uri uri, ContentValues values) {
        return null;
    }

    @Override
    public int delete(Uri uri, String selection, String[] arguments) {
        return 0;
    }

    @Override
    public int update(Uri uri, ContentValues values, String selection, String[] arguments) {
        return 0;
    }
}
