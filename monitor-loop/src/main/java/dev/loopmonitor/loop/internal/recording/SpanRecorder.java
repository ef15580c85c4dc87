package dev.loopmonitor.loop.internal.recording;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;

import dev.loopmonitor.loop.source.SpanWriter;
import org.jspecify.annotations.Nullable;

/**
 * Times the spans of one loop. A <em>run</em> is an unbroken series of spans between two
 * polls for I/O; within it, one clock read ends a span and starts the next.
 * <p>
 * Only the loop's thread calls {@link #started}, {@link #next}, {@link #idle} and
 * {@link #retire}. They are wait-free, allocate nothing and publish with release stores.
 * Any thread may read, and reading never delays the writer. The first span that ends a
 * watchdog's sleep also raises its {@link WakeUpSignal}.
 */
public final class SpanRecorder implements SpanWriter {

	/** Stands for the start of a span or run while the loop has none. */
	public static final long IDLE = Long.MIN_VALUE;

	/**
	 * One instance for all loops, so that the JIT sees one class and inlines the call.
	 */
	public static final LongSupplier SYSTEM_TICKER = System::nanoTime;

	private static final VarHandle SPAN_START = handle("spanStart");

	private static final VarHandle RUN_START = handle("runStart");

	private static final VarHandle BUSY = handle("busy");

	/** Keeps another loop's words off the cache line of those below. */
	@SuppressWarnings("unused")
	private long pad0, pad1, pad2, pad3, pad4, pad5, pad6;

	private long spanStart = IDLE;

	private long runStart = IDLE;

	/**
	 * Bit 0 says that a run is open. The other bits hold the busy time, less the open
	 * run's start, so that a single read is always consistent.
	 */
	private long busy;

	/**
	 * A span up to this length needs only to be added to the buckets. Other threads set
	 * it to -1 when they have changed something, and the loop then works it out again.
	 */
	private volatile long plainUpToNanos = -1;

	/** Whether a watchdog wants to be woken when the next run begins. */
	private volatile boolean signalWanted;

	private final RecentMaximum longestRun = new RecentMaximum();

	private final AtomicReference<@Nullable SingleWriterBuckets> offered = new AtomicReference<>();

	private final RecentStalls recentStalls = new RecentStalls(this);

	private final RequestScope requests = new RequestScope(this.recentStalls);

	private final String name;

	private final @Nullable String transport;

	private final LongSupplier ticker;

	/** The buckets being written. Confined to the loop's thread. */
	private SingleWriterBuckets buckets;

	private volatile StallQueue[] stallQueues = {};

	private volatile long lowestThresholdNanos = Long.MAX_VALUE;

	private volatile SpanQueue[] spanQueues = {};

	private volatile IntSupplier pendingTasks = () -> 0;

	private volatile @Nullable Thread thread;

	private final AtomicInteger serverChannels = new AtomicInteger();

	private volatile boolean retired;

	SpanRecorder(String name, @Nullable String transport, LongSupplier ticker, SingleWriterBuckets buckets) {
		this.name = name;
		this.transport = transport;
		this.ticker = ticker;
		this.buckets = buckets;
	}

	private static VarHandle handle(String field) {
		try {
			return MethodHandles.lookup().findVarHandle(SpanRecorder.class, field, long.class);
		}
		catch (ReflectiveOperationException ex) {
			throw new LinkageError(field, ex);
		}
	}

	@Override
	public void started() {
		this.thread = Thread.currentThread();
		this.requests.bindToCurrentThread();
	}

	@Override
	public void next() {
		long now = this.ticker.getAsLong();
		long start = this.spanStart;
		if (start != IDLE) {
			record(start, now);
		}
		else {
			BUSY.setRelease(this, this.busy - (now << 1) + 1);
			RUN_START.setRelease(this, now);
		}
		SPAN_START.setRelease(this, now);
		if (start == IDLE && this.signalWanted) {
			raiseSignals(now);
		}
	}

	private void raiseSignals(long now) {
		this.signalWanted = false;
		for (StallQueue queue : this.stallQueues) {
			WakeUpSignal signal = queue.signal;
			if (signal != null) {
				signal.raise(this.ticker, now);
			}
		}
	}

	/** Has the loop raise the signal of a queue's watchdog once, at its next run. */
	public void raiseAtNextSpan(StallQueue queue, WakeUpSignal signal) {
		queue.signal = signal;
		this.signalWanted = true;
	}

	@Override
	public void waited(long nanos) {
		long start = this.spanStart;
		if (start != IDLE) {
			this.longestRun.record(start, nanos);
			this.recentStalls.dueSince(start - nanos);
		}
	}

	@Override
	public void idle() {
		long start = this.spanStart;
		if (start == IDLE) {
			return;
		}
		long now = this.ticker.getAsLong();
		record(start, now);
		long runStart = this.runStart;
		this.longestRun.record(now, now - runStart);
		if (now - runStart > this.lowestThresholdNanos) {
			for (StallQueue queue : this.stallQueues) {
				queue.runEnded(runStart, now);
			}
			this.recentStalls.runEnded(runStart, now, this.lowestThresholdNanos);
		}
		SPAN_START.setRelease(this, IDLE);
		RUN_START.setRelease(this, IDLE);
		BUSY.setRelease(this, this.busy + (now << 1) - 1);
	}

	@Override
	public boolean beforePoll() {
		return this.recentStalls.beforePoll();
	}

	@Override
	public void retire() {
		idle();
		this.requests.release();
		this.thread = null;
		this.pendingTasks = () -> 0;
		this.retired = true;
		if (this.signalWanted) {
			raiseSignals(this.ticker.getAsLong());
		}
	}

	private void record(long start, long end) {
		long nanos = end - start;
		if (nanos <= this.plainUpToNanos && nanos >= 0) {
			this.buckets.add(nanos);
		}
		else {
			recordFully(start, end);
		}
	}

	private void recordFully(long start, long end) {
		long nanos = Math.max(0, end - start);
		if (this.plainUpToNanos < 0 && this.spanQueues.length == 0) {
			long threshold = this.lowestThresholdNanos;
			this.plainUpToNanos = threshold;
			// A change that came meanwhile has just had its notice overwritten.
			if (this.spanQueues.length > 0 || this.lowestThresholdNanos != threshold) {
				this.plainUpToNanos = -1;
			}
		}
		if (this.offered.get() != null) {
			takeOfferedBuckets();
		}
		this.buckets.add(nanos);
		if (nanos > this.lowestThresholdNanos) {
			for (StallQueue queue : this.stallQueues) {
				queue.spanEnded(this.runStart, start, end);
			}
			this.recentStalls.spanEnded(this.runStart, start, end, this.lowestThresholdNanos);
		}
		for (SpanQueue queue : this.spanQueues) {
			queue.add(start, nanos);
		}
	}

	private void takeOfferedBuckets() {
		SingleWriterBuckets next = this.offered.getAndSet(null);
		if (next != null) {
			this.buckets.seal();
			this.buckets = next;
		}
	}

	/**
	 * Offers the loop new buckets, and returns the earlier offer if that was not taken.
	 */
	@Nullable SingleWriterBuckets offer(SingleWriterBuckets next) {
		SingleWriterBuckets earlier = this.offered.getAndSet(next);
		this.plainUpToNanos = -1;
		return earlier;
	}

	/** Starts to collect this loop's stalls. Not for loop threads. */
	public synchronized StallQueue queueStalls(long thresholdNanos) {
		StallQueue queue = new StallQueue(thresholdNanos);
		setStallQueues(with(this.stallQueues, queue));
		return queue;
	}

	/** Stops collecting stalls into the queue. Not for loop threads. */
	public synchronized void remove(StallQueue queue) {
		setStallQueues(Arrays.stream(this.stallQueues).filter((other) -> other != queue).toArray(StallQueue[]::new));
	}

	/** Changes the threshold of one of this loop's queues. Not for loop threads. */
	public synchronized void setThreshold(StallQueue queue, long thresholdNanos) {
		queue.thresholdNanos(thresholdNanos);
		setStallQueues(this.stallQueues);
	}

	private void setStallQueues(StallQueue[] queues) {
		long lowest = Long.MAX_VALUE;
		for (StallQueue queue : queues) {
			lowest = Math.min(lowest, queue.thresholdNanos());
		}
		this.stallQueues = queues;
		this.lowestThresholdNanos = lowest;
		this.plainUpToNanos = -1;
	}

	/** Starts to collect this loop's raw spans. Not for loop threads. */
	public synchronized SpanQueue queueSpans(int capacity) {
		SpanQueue queue = new SpanQueue(capacity);
		this.spanQueues = with(this.spanQueues, queue);
		this.plainUpToNanos = -1;
		return queue;
	}

	/** Stops collecting raw spans into the queue. Not for loop threads. */
	public synchronized void remove(SpanQueue queue) {
		this.spanQueues = Arrays.stream(this.spanQueues).filter((other) -> other != queue).toArray(SpanQueue[]::new);
	}

	private static <T> T[] with(T[] array, T element) {
		T[] longer = Arrays.copyOf(array, array.length + 1);
		longer[array.length] = element;
		return longer;
	}

	@Override
	public void countPendingTasksWith(IntSupplier pendingTasks) {
		this.pendingTasks = pendingTasks;
	}

	@Override
	public void serverChannel(boolean gained) {
		this.serverChannels.addAndGet(gained ? 1 : -1);
	}

	public boolean acceptsConnections() {
		return this.serverChannels.get() > 0;
	}

	public int pendingTasks() {
		return this.pendingTasks.getAsInt();
	}

	/** Returns when the open span began, or {@link #IDLE}. */
	public long spanStart() {
		return (long) SPAN_START.getAcquire(this);
	}

	/** Returns when the open run began, or {@link #IDLE}. */
	public long runStart() {
		return (long) RUN_START.getAcquire(this);
	}

	/**
	 * Returns the time spent in spans, the open one included. A read that races with the
	 * end of a run can be a little higher than the next.
	 */
	public long busyNanos() {
		// The watchdog asks every loop in every round, and an idle one needs no clock.
		long idle = (long) BUSY.getAcquire(this);
		if ((idle & 1) == 0) {
			return Math.max(0, idle >> 1);
		}
		long now = this.ticker.getAsLong();
		long word = (long) BUSY.getAcquire(this);
		return Math.max(0, (((word & 1) == 0) ? word : word + (now << 1)) >> 1);
	}

	/** Returns the ticker that times this loop. */
	public LongSupplier ticker() {
		return this.ticker;
	}

	/** Returns the longest recent run, for which new work had to wait, or noted wait. */
	public long lagNanos(long windowNanos) {
		long now = this.ticker.getAsLong();
		return Math.max(age(runStart(), now), this.longestRun.get(now, windowNanos));
	}

	private static long age(long start, long now) {
		return (start != IDLE) ? Math.max(0, now - start) : 0;
	}

	long lowestThresholdNanos() {
		return this.lowestThresholdNanos;
	}

	public RequestScope requests() {
		return this.requests;
	}

	public String name() {
		return this.name;
	}

	public @Nullable String transport() {
		return this.transport;
	}

	/** Returns the loop's thread, or null before it starts and after it ends. */
	public @Nullable Thread thread() {
		return this.thread;
	}

	public boolean isRetired() {
		return this.retired;
	}

}
