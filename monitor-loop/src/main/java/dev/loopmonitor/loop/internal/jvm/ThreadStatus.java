package dev.loopmonitor.loop.internal.jvm;

import org.jspecify.annotations.Nullable;

/**
 * What a thread is doing at one moment.
 *
 * @param activity what to put down the time to in which it used no CPU
 * @param certain false if the kernel's view is missing, so that a thread in native code
 * may be blocked or may be waiting for a CPU
 * @param ownerId the thread that holds the lock for which it waits, or -1
 * @param ownerName that thread's name
 */
public record ThreadStatus(Activity activity, boolean certain, long ownerId, @Nullable String ownerName) {

	public static final ThreadStatus UNKNOWN = of(Activity.UNKNOWN);

	public static ThreadStatus of(Activity activity) {
		return new ThreadStatus(activity, true, -1, null);
	}

}
