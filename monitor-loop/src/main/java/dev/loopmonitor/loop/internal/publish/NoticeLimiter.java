package dev.loopmonitor.loop.internal.publish;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;
import dev.loopmonitor.loop.stall.StallNotice;
import org.jspecify.annotations.Nullable;

/**
 * Decides which stalls get an entry in the log. Each culprit, or cause if there is no
 * culprit, gets one stall a minute, and a summary of the rest. Confined to the watchdog.
 */
public final class NoticeLimiter {

	static final long WINDOW_NANOS = TimeUnit.SECONDS.toNanos(60);

	/** A stall that ends this soon after the threshold needs only its closing entry. */
	private static final Duration OPEN_DELAY = Duration.ofMillis(150);

	/** An open stall waits this long for a frame before it is logged without one. */
	private static final Duration FRAME_PATIENCE = Duration.ofSeconds(1);

	/** A stall this old is logged even as a repeat: it may never end. */
	private static final Duration ALWAYS = Duration.ofSeconds(10);

	/**
	 * From then on it is logged again each time that its age has grown by this factor.
	 */
	private static final int REMINDER_FACTOR = 3;

	/**
	 * A new verdict is logged once the age has grown by this factor, so none can flap.
	 */
	private static final double NEW_VERDICT_FACTOR = 1.5;

	private static final long WARM_UP_NANOS = TimeUnit.MINUTES.toNanos(2);

	/** An instance may take its first traffic long after it started. */
	private static final int WARM_UP_STALLS = 10;

	private static final int MAX_WINDOWS = 100;

	private final Map<String, Window> windows = new HashMap<>();

	/** The open stalls that have an entry. There are two for each loop at most. */
	private final Map<Long, Announced> announced = new HashMap<>();

	private final LongSupplier thresholdNanos;

	private final Set<String> muted;

	private final long startedAt;

	private final Consumer<StallNotice> out;

	private long classLoadingStalls;

	public NoticeLimiter(LongSupplier thresholdNanos, Set<String> muted, long now, Consumer<StallNotice> out) {
		this.thresholdNanos = thresholdNanos;
		this.muted = muted;
		this.startedAt = now;
		this.out = out;
	}

	/** Takes a stall that is open, as often as it changes. */
	public void open(Stall stall, long now) {
		Duration over = stall.duration().minusNanos(this.thresholdNanos.getAsLong());
		if (over.compareTo((stall.frame() != null) ? OPEN_DELAY : FRAME_PATIENCE) < 0 || isMuted(stall)) {
			return;
		}
		Announced last = this.announced.get(stall.sequence());
		boolean due = (last != null) ? last.isOutdatedBy(stall)
				: over.compareTo(ALWAYS) >= 0 || (!isWarmUp(stall, now) && opensWindow(stall, now));
		if (due) {
			this.announced.put(stall.sequence(),
					new Announced(stall.cause(), stall.culprit(), stall.duration().toNanos()));
			this.out.accept(new StallNotice(stall, 0, Duration.ZERO));
		}
	}

	public void withdraw(Stall stall) {
		this.announced.remove(stall.sequence());
	}

	public void closed(Stall stall, long now) {
		boolean warmUp = isWarmUp(stall, now);
		if (stall.cause() == Cause.CLASS_LOADING) {
			this.classLoadingStalls++;
		}
		if (this.announced.remove(stall.sequence()) != null) {
			this.out.accept(new StallNotice(stall, 0, Duration.ZERO));
		}
		else if (!warmUp && !isMuted(stall)) {
			if (opensWindow(stall, now)) {
				this.out.accept(new StallNotice(stall, 0, Duration.ZERO));
			}
			else {
				Objects.requireNonNull(this.windows.get(key(stall))).add(stall);
			}
		}
	}

	/** Writes the summaries that are due. */
	public void summarise(long now) {
		this.windows.values().removeIf((window) -> now - window.start >= WINDOW_NANOS && !window.summarise(now));
	}

	/** Writes every summary, because the monitor is closing. */
	public void summariseAll(long now) {
		this.windows.values().forEach((window) -> window.summarise(now));
	}

	private boolean opensWindow(Stall stall, long now) {
		return this.windows.putIfAbsent(key(stall), new Window(now)) == null;
	}

	private String key(Stall stall) {
		String culprit = stall.culprit();
		boolean own = culprit != null && (this.windows.size() < MAX_WINDOWS || this.windows.containsKey(culprit));
		return (culprit != null && own) ? culprit : stall.cause().label();
	}

	private boolean isMuted(Stall stall) {
		return stall.culprit() != null && this.muted.contains(stall.culprit());
	}

	private boolean isWarmUp(Stall stall, long now) {
		return stall.cause() == Cause.CLASS_LOADING
				&& (now - this.startedAt < WARM_UP_NANOS || this.classLoadingStalls < WARM_UP_STALLS);
	}

	/** What the last entry of an open stall said. */
	private record Announced(Cause cause, @Nullable String culprit, long nanos) {

		boolean isOutdatedBy(Stall stall) {
			long age = stall.duration().toNanos();
			boolean changed = stall.cause() != this.cause || !Objects.equals(stall.culprit(), this.culprit);
			return age >= (changed ? NEW_VERDICT_FACTOR * this.nanos
					: Math.max(ALWAYS.toNanos(), REMINDER_FACTOR * this.nanos));
		}

	}

	/** The stalls of one kind since its last entry. */
	private final class Window {

		private long start;

		private long count;

		private Duration total = Duration.ZERO;

		private long delayed;

		private @Nullable Stall worst;

		Window(long start) {
			this.start = start;
		}

		void add(Stall stall) {
			this.count++;
			this.delayed += Objects.requireNonNullElse(stall.delayedRequests(), 0);
			this.total = this.total.plus(stall.duration());
			if (this.worst == null || stall.duration().compareTo(this.worst.duration()) > 0) {
				this.worst = stall;
			}
		}

		/** Returns false if there was nothing to say. */
		boolean summarise(long now) {
			if (this.worst == null) {
				return false;
			}
			NoticeLimiter.this.out.accept(new StallNotice(this.worst, this.count, this.total, this.delayed));
			this.start = now;
			this.count = 0;
			this.delayed = 0;
			this.total = Duration.ZERO;
			this.worst = null;
			return true;
		}

	}

}
