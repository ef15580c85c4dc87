package dev.loopmonitor.loop.internal.recording;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;

import org.jspecify.annotations.Nullable;

/**
 * Says which request one loop has taken up. It only says what started the code: whether
 * the code still works for that request is for a stack to show.
 * <p>
 * Only the loop's thread enters and leaves, which allocates nothing and reads no clock.
 * Any thread may read.
 */
public final class RequestScope {

	private static final ThreadLocal<@Nullable RequestScope> OF_THREAD = new ThreadLocal<>();

	private static final AtomicInteger CLAIMS = new AtomicInteger();

	private static volatile boolean served;

	private final AtomicReference<@Nullable RequestRecord> current = new AtomicReference<>();

	/** The latest request, which stays when the loop leaves it. */
	private final AtomicReference<@Nullable RequestRecord> latest = new AtomicReference<>();

	/** Counts the changes of the latest request. */
	private final AtomicInteger changes = new AtomicInteger();

	private final RecentStalls stalls;

	RequestScope(RecentStalls stalls) {
		this.stalls = stalls;
	}

	/** Counts one more or one less of those who want requests followed, in this JVM. */
	public static int claim(int change) {
		int claims = CLAIMS.addAndGet(change);
		served = served && claims > 0;
		return claims;
	}

	/** Notes that a server's connection is followed. */
	public static void noteServer() {
		if (!served) {
			served = true;
		}
	}

	/** Tells whether any is. On another server, or on probed loops, none ever will be. */
	public static boolean hasServer() {
		return served;
	}

	public static boolean isFollowing() {
		return CLAIMS.get() > 0;
	}

	/** Returns the calling thread's scope, or null if it is no timed loop. */
	public static @Nullable RequestScope ofCurrentThread() {
		return OF_THREAD.get();
	}

	void bindToCurrentThread() {
		OF_THREAD.set(this);
	}

	/** Lets go of the thread, which a pool may use again, and of the last request. */
	void release() {
		if (OF_THREAD.get() == this) {
			OF_THREAD.remove();
		}
		this.latest.set(null);
	}

	/** Takes up a request, and returns the one to go back to. */
	public @Nullable RequestRecord enter(RequestRecord request) {
		RequestRecord outer = this.current.getPlain();
		this.stalls.arrive(request.waits(), request.caused());
		switchTo(request);
		return outer;
	}

	/** Goes back to what {@link #enter} returned. */
	public void switchTo(@Nullable RequestRecord request) {
		if (request != null && request != this.latest.getPlain()) {
			// The count comes first, so that no reader pairs it with an older request.
			this.changes.setRelease(this.changes.getPlain() + 1);
			this.latest.setRelease(request);
		}
		this.current.setRelease(request);
	}

	/** Returns the request that the loop is in now. */
	public @Nullable RequestRecord current() {
		return this.current.getAcquire();
	}

	/**
	 * Call it before taking the loop's stack, and ask the result afterwards. That gives
	 * the only request that the loop can have been in meanwhile, or null.
	 */
	public Supplier<@Nullable RequestRecord> onlyRequestFromNow() {
		int before = this.changes.getAcquire();
		RequestRecord request = this.latest.getAcquire();
		return () -> (this.latest.getAcquire() == request && this.changes.getAcquire() == before) ? request : null;
	}

	public RecentStalls stalls() {
		return this.stalls;
	}

}
