package dev.loopmonitor.loop.internal.registry;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

import dev.loopmonitor.loop.internal.recording.SpanRecorder;
import dev.loopmonitor.loop.reader.LoopReader;
import dev.loopmonitor.loop.snapshot.LoopSnapshot;
import org.jspecify.annotations.Nullable;

/**
 * The figures kept under one loop's name. A slot outlives its loop, and a later loop of
 * the same name carries its totals on, so they never fall. Not for loop threads.
 */
public final class LoopSlot implements LoopReader {

	private static final Duration LAG_WINDOW = Duration.ofSeconds(15);

	private static final int READINGS = 5;

	private final WatchedGroup group;

	private final String name;

	/** Triples of time, busy time and blocked time, one a second, oldest first. */
	private final Deque<long[]> readings = new ArrayDeque<>(READINGS + 1);

	private volatile @Nullable WatchedLoop source;

	private long retainedBusy;

	private long highestBusy;

	private long blocked;

	private boolean blockedKnown;

	private long closedStalled;

	private long highestStalled;

	LoopSlot(WatchedGroup group, String name) {
		this.group = group;
		this.name = name;
		// One NaN before the watchdog's first round would spoil a rate's whole range.
		this.blockedKnown = group.isTimed();
	}

	public WatchedGroup group() {
		return this.group;
	}

	@Override
	public @Nullable Thread thread() {
		WatchedLoop source = this.source;
		return (source != null) ? source.thread() : null;
	}

	@Override
	public String name() {
		return this.name;
	}

	/** Returns the live loop, or null if it has ended. */
	public @Nullable WatchedLoop source() {
		return this.source;
	}

	synchronized void fill(WatchedLoop source) {
		vacate();
		this.source = source;
		this.readings.clear();
		takeReading();
	}

	synchronized void vacate() {
		this.retainedBusy = busyNanos();
		this.source = null;
	}

	synchronized void absorb(LoopSlot other) {
		this.retainedBusy += other.busyNanos();
		addBlocked(Math.max(0, other.blockedNanos()));
		addStalled(other.stalledNanos(), 0);
	}

	/** Adds to the blocked time, or with -1 notes that it cannot be measured for now. */
	public synchronized void addBlocked(long nanos) {
		// A counter that has risen must not become unknown, which some registries send as
		// 0.
		this.blockedKnown = nanos >= 0 || this.blocked > 0;
		this.blocked += Math.max(0, nanos);
	}

	@Override
	public synchronized long blockedNanos() {
		return this.blockedKnown ? this.blocked : -1;
	}

	/** Blocked time is measured just before each reading, so it is set against those. */
	public synchronized @Nullable Double blockedRatio() {
		long[] oldest = this.readings.peekFirst();
		long[] newest = this.readings.peekLast();
		if (!this.blockedKnown || oldest == null || newest == null) {
			return null;
		}
		return Math.min(1, (newest[2] - oldest[2]) / (double) Math.max(1, newest[0] - oldest[0]));
	}

	@Override
	public synchronized long busyNanos() {
		WatchedLoop source = this.source;
		long live = (source != null) ? Math.max(0, source.busyNanos()) : 0;
		this.highestBusy = Math.max(this.highestBusy, this.retainedBusy + live);
		return this.highestBusy;
	}

	/** Adds the stalls that have closed, and notes the age of those that are open. */
	public synchronized void addStalled(long closedNanos, long openNanos) {
		this.closedStalled += closedNanos;
		this.highestStalled = Math.max(this.highestStalled, this.closedStalled + openNanos);
	}

	@Override
	public synchronized long stalledNanos() {
		return this.highestStalled;
	}

	/** Takes an idle time without readings out of the window of the ratios. */
	public synchronized void skipReadings(long nanos) {
		for (long[] reading : this.readings) {
			reading[0] += nanos;
		}
	}

	synchronized void takeReading() {
		WatchedLoop source = this.source;
		if (source != null) {
			long[] reading = (this.readings.size() < READINGS) ? new long[3] : this.readings.removeFirst();
			reading[0] = source.now();
			reading[1] = busyNanos();
			reading[2] = this.blocked;
			this.readings.addLast(reading);
		}
	}

	synchronized double busyRatio() {
		WatchedLoop source = this.source;
		long[] oldest = this.readings.peekFirst();
		if (source == null || oldest == null) {
			return 0;
		}
		long busy = busyNanos() - oldest[1];
		return Math.min(1, busy / (double) Math.max(1, source.now() - oldest[0]));
	}

	@Override
	public long currentSpanNanos() {
		WatchedLoop source = this.source;
		if (source == null) {
			return 0;
		}
		long now = source.now();
		long start = source.spanStart();
		return (start != SpanRecorder.IDLE) ? Math.max(0, now - start) : 0;
	}

	@Override
	public long lagNanos(Duration window) {
		WatchedLoop source = this.source;
		return (source != null) ? source.lagNanos(window.toNanos()) : 0;
	}

	@Override
	public @Nullable Integer pendingTasks() {
		WatchedLoop source = this.source;
		return (source != null) ? source.pendingTasks() : Integer.valueOf(0);
	}

	LoopSnapshot snapshot(boolean timed) {
		long blocked = blockedNanos();
		return new LoopSnapshot(this.name, timed ? busyRatio() : null, timed ? Duration.ofNanos(busyNanos()) : null,
				timed ? Duration.ofNanos(currentSpanNanos()) : null, pendingTasks(),
				Duration.ofNanos(lagNanos(LAG_WINDOW)), Duration.ofNanos(stalledNanos()),
				(blocked >= 0) ? Duration.ofNanos(blocked) : null, blockedRatio());
	}

}
