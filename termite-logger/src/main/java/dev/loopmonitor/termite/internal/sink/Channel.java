package dev.loopmonitor.termite.internal.sink;

import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

import dev.loopmonitor.support.AsyncQueue;
import dev.loopmonitor.support.Throttle;
import dev.loopmonitor.termite.internal.line.Event;
import dev.loopmonitor.termite.internal.line.LineFormat;
import dev.loopmonitor.termite.internal.line.Origin;
import dev.loopmonitor.termite.internal.line.Severity;
import org.jspecify.annotations.Nullable;

/**
 * One output with its own queue and thread, so that it can hold up no other. Sinks that
 * share a stream or a file share a channel, which keeps their lines in order. Any thread
 * may call any method, but only {@link #tryOffer} and {@link #drop} are for event loops.
 */
public final class Channel {

	/** How the name of every channel's thread starts. */
	public static final String THREAD_PREFIX = "termite-writer ";

	private static final long REPORT_NANOS = TimeUnit.SECONDS.toNanos(1);

	private final String name;

	private final Output output;

	private final List<LineFormat> formats;

	private final int firstRoute;

	private final long routes;

	private final Context context;

	private final AsyncQueue<Event> queue;

	private final Writer writer = new Writer();

	private final AtomicLong dropped = new AtomicLong();

	private final AtomicLong unreported = new AtomicLong();

	private final AtomicLong errors = new AtomicLong();

	/**
	 * Set when a wait runs out, so that an outage costs callers one wait, not one each.
	 */
	private volatile boolean stuck;

	/**
	 * Creates a channel for consecutive routes, one for each format.
	 * @throws IOException if the output cannot be opened
	 */
	public Channel(String name, Output output, List<LineFormat> formats, int firstRoute, Context context)
			throws IOException {
		this.name = name;
		this.output = output;
		this.formats = List.copyOf(formats);
		this.firstRoute = firstRoute;
		this.routes = (-1L >>> (Long.SIZE - formats.size())) << firstRoute;
		this.context = context;
		this.queue = new AsyncQueue<>(THREAD_PREFIX + name, context.limits().events(), context.limits().bytes(),
				this.writer);
		output.open(this.writer::lost);
	}

	public String name() {
		return this.name;
	}

	/** Returns the bits of {@link Event#routes()} that lead here. */
	public long routes() {
		return this.routes;
	}

	public void start() {
		this.queue.start();
	}

	/** Queues an event if there is room. The caller must retry or {@link #drop} it. */
	public boolean tryOffer(Event event) {
		return this.queue.offer(event);
	}

	/** Waits for room, and drops the event if none comes. */
	public void offerOrDrop(Event event, Duration maxWait) {
		if (this.stuck || event.bytes() > this.context.limits().bytes()) {
			drop();
		}
		else if (!this.queue.offer(event, maxWait)) {
			this.stuck = true;
			drop();
		}
	}

	public void drop() {
		this.dropped.incrementAndGet();
		this.unreported.incrementAndGet();
	}

	public boolean flush(Duration limit) {
		return this.queue.flush(limit);
	}

	/** Like {@link #flush}, but does not wait again for an output that is stuck. */
	public void flushUnlessStuck(Duration limit) {
		if (!this.stuck && !flush(limit)) {
			this.stuck = true;
		}
	}

	/**
	 * Writes what is queued and closes the output's descriptors. An output that has none,
	 * such as the console, goes on writing.
	 * @return false if time ran out
	 */
	public boolean suspend(Duration limit) {
		return !(this.output instanceof Output.Releasable) || this.queue.suspend(limit);
	}

	public void resume() {
		this.queue.resume();
	}

	public void close(Duration limit) {
		long before = this.queue.dropped();
		if (!this.queue.close(limit)) {
			long left = this.queue.dropped() - before;
			this.dropped.addAndGet(left);
			this.unreported.addAndGet(left);
		}
		long unreported = this.unreported.get();
		if (unreported > 0) {
			this.context.warnings().accept(droppedText(unreported));
		}
	}

	public long dropped() {
		return this.dropped.get();
	}

	public long errors() {
		return this.errors.get();
	}

	private String droppedText(long count) {
		return "Termite dropped " + count + ((count == 1) ? " event" : " events") + " for " + this.name;
	}

	/**
	 * What the channels of one logger share.
	 *
	 * @param origin of the reports that channels write about themselves
	 * @param warnings takes text for the application's log, and never blocks
	 */
	public record Context(Origin origin, Clock clock, Limits limits, Consumer<String> warnings) {
	}

	/**
	 * The side of the channel's own thread.
	 */
	private final class Writer implements AsyncQueue.Sink<Event> {

		private long nextReportNanos = System.nanoTime();

		private final Throttle throttle = new Throttle();

		private boolean failedInBatch;

		private boolean outageWarned;

		private boolean reporting;

		private boolean reminderSet;

		@Override
		public void accept(Event event) {
			if (event.routes() == 0) {
				this.reminderSet = false;
			}
			for (int i = 0; i < Channel.this.formats.size(); i++) {
				if ((event.routes() >>> (Channel.this.firstRoute + i) & 1) != 0) {
					write(event, Channel.this.formats.get(i));
				}
			}
		}

		private void write(Event event, LineFormat format) {
			try {
				Channel.this.output.write(event, format);
			}
			catch (IllegalArgumentException ex) {
				Channel.this.dropped.incrementAndGet();
				Channel.this.errors.incrementAndGet();
				warn(droppedText(1) + ": " + ex.getMessage());
			}
			catch (Throwable ex) {
				lost(1, ex);
			}
		}

		void lost(int events, Throwable cause) {
			Channel.this.errors.incrementAndGet();
			this.failedInBatch = true;
			if (!this.reporting) {
				Channel.this.dropped.addAndGet(events);
				Channel.this.unreported.addAndGet(events);
			}
			if (!this.outageWarned) {
				this.outageWarned = warn("Termite has trouble writing to " + Channel.this.name + ": " + cause);
			}
		}

		private boolean warn(String text) {
			if (!this.throttle.allows()) {
				return false;
			}
			Channel.this.context.warnings().accept(text);
			return true;
		}

		@Override
		public void endOfBatch() {
			Channel.this.output.flush();
			if (Channel.this.stuck) {
				Channel.this.stuck = false;
			}
			if (!this.failedInBatch && Channel.this.unreported.get() > 0) {
				long early = this.nextReportNanos - System.nanoTime();
				if (early <= 0) {
					report();
				}
				else {
					remindIn(early);
				}
			}
			this.failedInBatch = false;
		}

		/**
		 * Brings about one more batch, in case the callers have fallen silent by then.
		 */
		private void remindIn(long nanos) {
			if (!this.reminderSet) {
				this.reminderSet = true;
				Event reminder = note("", Map.of());
				CompletableFuture.delayedExecutor(nanos, TimeUnit.NANOSECONDS, Runnable::run)
					.execute(() -> tryOffer(reminder));
			}
		}

		private void report() {
			long count = Channel.this.unreported.get();
			Map<String, @Nullable Object> data = new LinkedHashMap<>();
			data.put("dropped", count);
			data.put("sink", Channel.this.name);
			this.reporting = true;
			this.failedInBatch = false;
			write(note(droppedText(count), data), Channel.this.formats.get(0));
			Channel.this.output.flush();
			this.reporting = false;
			this.reminderSet = false;
			if (!this.failedInBatch) {
				Channel.this.unreported.addAndGet(-count);
				this.nextReportNanos = System.nanoTime() + REPORT_NANOS;
				this.outageWarned = false;
			}
		}

		private Event note(String text, Map<String, @Nullable Object> data) {
			Context shared = Channel.this.context;
			return Event.of(shared.origin().withComponent("termite"), Severity.WARN, shared.clock().instant(), text,
					data, 0);
		}

		@Override
		public void failed(Throwable failure) {
			lost(0, failure);
		}

		@Override
		public void suspended() {
			if (Channel.this.output instanceof Output.Releasable releasable) {
				releasable.release();
			}
		}

		@Override
		public void closed() {
			if (Channel.this.unreported.get() > 0) {
				report();
			}
			Channel.this.output.close();
		}

	}

}
