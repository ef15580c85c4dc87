package dev.loopmonitor.termite;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;

import dev.loopmonitor.support.Snapshot;
import dev.loopmonitor.termite.internal.line.Event;
import dev.loopmonitor.termite.internal.line.Origin;
import dev.loopmonitor.termite.internal.line.Severity;
import dev.loopmonitor.termite.internal.sink.Channel;
import dev.loopmonitor.termite.internal.sink.LoopThreads;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

/**
 * What a logger and all its views share: it hands their events to channels. On an event
 * loop, logging takes no lock and never waits.
 */
final class Dispatcher {

	/**
	 * A channel whose turn comes after time has run out may be idle, and close at once.
	 */
	private static final Duration GRACE = Duration.ofMillis(20);

	final Threshold threshold;

	final Channel.Context context;

	/** The SLF4J loggers whose events come by a mirror, not an appender. */
	final Set<String> mirrored = ConcurrentHashMap.newKeySet();

	private final Diagnostics diagnostics;

	private final AtomicReference<Routing> routing;

	private final EventFactory events;

	private final AtomicBoolean closed = new AtomicBoolean();

	private final Thread shutdownHook = new Thread(null, this::onShutdown, "termite-shutdown", 0, false);

	/** Other hooks may log after ours has run, so from then on each call flushes. */
	private volatile boolean shuttingDown;

	Dispatcher(int level, Routing routing, Channel.Context context, Diagnostics diagnostics) {
		this.threshold = new Threshold(level);
		this.routing = new AtomicReference<>(routing);
		this.context = context;
		this.diagnostics = diagnostics;
		this.events = new EventFactory(context.clock(), diagnostics);
	}

	/** Starts the threads, and loads the classes that a call on a loop would have to. */
	void start() {
		Snapshot.warmUp();
		LoopThreads.isCurrent();
		deliver(this.events.of(this.context.origin(), Level.INFO.severity(), "", Map.of("k", "v"), null, null, 0));
		try {
			allChannels().forEach(Channel::start);
		}
		catch (OutOfMemoryError ex) {
			// The process is out of threads, and nobody will get this logger to close it.
			closeChannels();
			throw ex;
		}
		try {
			Runtime.getRuntime().addShutdownHook(this.shutdownHook);
		}
		catch (IllegalStateException ex) {
			this.shuttingDown = true;
		}
	}

	Routing routing() {
		return Objects.requireNonNull(this.routing.get());
	}

	void reroute(UnaryOperator<Routing> change) {
		this.routing.updateAndGet(change);
	}

	/**
	 * Logs a call that the threshold has admitted.
	 * @param allowed the sinks that may take it; all bits also let chained loggers do so
	 */
	void log(Origin origin, Severity severity, @Nullable Object message, @Nullable Object data,
			@Nullable Throwable thrown, long allowed) {
		try {
			Routing current = routing();
			long routes = current.routesFor(severity) & allowed;
			boolean chain = current.chained.length > 0 && allowed == -1;
			if ((routes != 0 || chain) && this.events.accepts(origin, message, data)) {
				Event event = this.events.of(origin, severity, message, data, thrown,
						((routes & current.slf4j) != 0) ? MDC.getCopyOfContextMap() : null, routes);
				deliver(event);
				if (chain) {
					passOn(event);
				}
			}
		}
		catch (Throwable ex) {
			this.events.refuse();
		}
	}

	private void passOn(Event event) {
		for (Dispatcher next : routing().chained) {
			if (next.threshold.admits(event.severity())) {
				Routing theirs = next.routing();
				long routes = theirs.routesFor(event.severity());
				Event passed = event.passedTo(next.context.origin(), routes,
						((routes & theirs.slf4j) != 0) ? MDC.getCopyOfContextMap() : null);
				next.deliver(passed);
				next.passOn(passed);
			}
		}
	}

	/** Takes an event that has been through SLF4J, and so must not go there again. */
	void acceptFromSlf4j(Event event) {
		if (this.threshold.admits(event.severity()) && event.origin().owner() != this.context.origin().owner()) {
			Routing current = routing();
			deliver(event.passedTo(this.context.origin(), current.routesFor(event.severity()) & ~current.slf4j, null));
		}
	}

	/** Serves every channel that has room before it waits for one that has none. */
	private void deliver(Event event) {
		Channel[] channels = routing().channels;
		long full = 0;
		for (Channel channel : channels) {
			if ((event.routes() & channel.routes()) != 0 && !channel.tryOffer(event)) {
				full |= channel.routes();
			}
		}
		if (full != 0 || this.shuttingDown) {
			finishDelivery(event, channels, full);
		}
	}

	private void finishDelivery(Event event, Channel[] channels, long full) {
		boolean mayWait = !LoopThreads.isCurrent();
		long start = System.nanoTime();
		for (Channel channel : channels) {
			if ((full & channel.routes()) != 0) {
				if (mayWait) {
					channel.offerOrDrop(event, left(this.context.limits().maxWait(), start));
				}
				else {
					channel.drop();
				}
			}
			if (mayWait && this.shuttingDown) {
				channel.flushUnlessStuck(left(this.context.limits().maxWait(), start));
			}
		}
	}

	private static Duration left(Duration limit, long startNanos) {
		return limit.minusNanos(System.nanoTime() - startNanos);
	}

	boolean flush(Duration limit) {
		Duration allowed = LoopThreads.isCurrent() ? Duration.ZERO : limit;
		long start = System.nanoTime();
		boolean flushed = true;
		for (Channel channel : allChannels()) {
			flushed &= channel.flush(left(allowed, start));
		}
		for (Dispatcher next : routing().chained) {
			flushed &= next.flush(left(allowed, start));
		}
		return flushed;
	}

	boolean suspend() {
		// Nobody would resume a logger whose shutdown hook has run.
		if (this.shuttingDown) {
			return true;
		}
		Duration allowed = LoopThreads.isCurrent() ? Duration.ZERO : this.context.limits().closeTimeout();
		Channel[] channels = routing().channels;
		// All are asked first, so that one that is stuck leaves the others their time.
		for (Channel channel : channels) {
			channel.suspend(Duration.ZERO);
		}
		long start = System.nanoTime();
		boolean suspended = true;
		for (Channel channel : channels) {
			suspended &= channel.suspend(left(allowed, start));
		}
		return suspended;
	}

	void resume() {
		for (Channel channel : routing().channels) {
			channel.resume();
		}
	}

	private void onShutdown() {
		this.shuttingDown = true;
		resume();
		flush(this.context.limits().closeTimeout());
	}

	void close() {
		if (!this.closed.compareAndSet(false, true)) {
			return;
		}
		if (LoopThreads.isCurrent()) {
			this.diagnostics.finishWith(this::closeChannels);
		}
		else {
			closeChannels();
		}
	}

	private void closeChannels() {
		long start = System.nanoTime();
		for (Channel channel : allChannels()) {
			Duration left = left(this.context.limits().closeTimeout(), start);
			channel.close((left.compareTo(GRACE) > 0) ? left : GRACE);
		}
		try {
			Runtime.getRuntime().removeShutdownHook(this.shutdownHook);
		}
		catch (IllegalStateException ex) {
			// The JVM is shutting down, and the hook finds nothing to do.
		}
	}

	boolean isClosed() {
		return this.closed.get();
	}

	/** Diagnostics come last, since the others may have some to add. */
	private List<Channel> allChannels() {
		List<Channel> all = new ArrayList<>(List.of(routing().channels));
		all.addAll(this.diagnostics.channels());
		return all;
	}

	void countDropped(long count) {
		this.events.refused.addAndGet(count);
	}

	long dropped() {
		long sum = this.events.refused.get();
		for (Channel channel : routing().channels) {
			sum += channel.dropped();
		}
		return sum;
	}

	long errors() {
		long sum = this.events.errors.get();
		for (Channel channel : routing().channels) {
			sum += channel.errors();
		}
		return sum;
	}

}
