/**
 * ACS card readers from Java and Kotlin. This package has no Android imports, and runs on a desktop JVM too.
 *
 * <p>Calls that reach a reader or card block: keep them off the main thread. Each can be ended from another thread
 * by {@code cancel()} or {@code close()}, but not by {@link Thread#interrupt()}. Times are in milliseconds. Every
 * failure, a wrong argument too, is an {@link org.acrkit.AcrException}.
 *
 * <p>Keys and codes are byte arrays. They are not copied on the Java heap, so zeroing yours leaves none behind.
 */
@NullMarked
package org.acrkit;

import org.jspecify.annotations.NullMarked;
