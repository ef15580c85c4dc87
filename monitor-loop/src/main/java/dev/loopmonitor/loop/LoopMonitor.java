package dev.loopmonitor.loop;

import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.function.Consumer;

import dev.loopmonitor.loop.internal.MonitorRuntime;
import dev.loopmonitor.loop.internal.MonitorSettings;
import dev.loopmonitor.loop.internal.recording.RecorderGroup;
import dev.loopmonitor.loop.internal.recording.SpanRecorder;
import dev.loopmonitor.loop.reader.MonitorReader;
import dev.loopmonitor.loop.report.HistogramOptions;
import dev.loopmonitor.loop.report.HistogramReport;
import dev.loopmonitor.loop.report.SpanOptions;
import dev.loopmonitor.loop.report.SpanReport;
import dev.loopmonitor.loop.report.Subscription;
import dev.loopmonitor.loop.snapshot.MonitorSnapshot;
import dev.loopmonitor.loop.source.GroupKind;
import dev.loopmonitor.loop.source.PoolSource;
import dev.loopmonitor.loop.source.SpanSource;
import dev.loopmonitor.loop.stall.Stall;
import dev.loopmonitor.loop.stall.StallNotice;
import org.jspecify.annotations.Nullable;

/**
 * Times the spans of event loops, and explains their stalls.
 * <p>
 * A Spring Boot application gets one as a bean. Elsewhere, {@link #builder() build} one,
 * and make loops with {@code MonitoredLoops} or pass existing ones to {@link #watch}.
 * <p>
 * Any thread may call any method, but only {@link #discover} is meant for an event loop:
 * the others can wait briefly for each other. Listeners never run on a loop. Each is
 * called by one thread at a time, and one that is slow or throws harms no other. A
 * monitor takes up to 128, counting those of its meters, and they may attach before any
 * loop runs.
 */
public final class LoopMonitor implements AutoCloseable {

	private final MonitorRuntime runtime;

	LoopMonitor(MonitorRuntime runtime) {
		this.runtime = runtime;
	}

	/** Starts to configure a monitor. */
	public static LoopMonitorBuilder builder() {
		return new LoopMonitorBuilder();
	}

	/** Reports the raw spans of each interval, up to the default bound. */
	public Subscription monitorSpans(Duration interval, Consumer<? super SpanReport> listener) {
		return monitorSpans(SpanOptions.every(interval), listener);
	}

	/**
	 * Reports the raw spans of each interval. They are kept only while someone listens.
	 */
	public Subscription monitorSpans(SpanOptions options, Consumer<? super SpanReport> listener) {
		return this.runtime.monitorSpans(options, Objects.requireNonNull(listener, "listener"));
	}

	/** Reports a histogram of each interval, with the default buckets. */
	public Subscription monitorHistogram(Duration interval, Consumer<? super HistogramReport> listener) {
		return monitorHistogram(HistogramOptions.every(interval), listener);
	}

	/** Reports a histogram of each interval. It is exact for any buckets at any load. */
	public Subscription monitorHistogram(HistogramOptions options, Consumer<? super HistogramReport> listener) {
		return this.runtime.monitorHistogram(options, Objects.requireNonNull(listener, "listener"));
	}

	/**
	 * Reports each stall once, when it has ended. A listener that falls 256 stalls behind
	 * misses the later ones, which are counted as dropped.
	 */
	public Subscription onStall(Consumer<? super Stall> listener) {
		return this.runtime.onStall(Objects.requireNonNull(listener, "listener"));
	}

	/**
	 * Reports a stall once, when it is first seen open. Its cause and frame are then
	 * provisional, and a short stall can end before it is seen. Rarely, one turns out to
	 * be no stall after all, and never reaches {@link #onStall}.
	 */
	public Subscription onOpenStall(Consumer<? super Stall> listener) {
		return this.runtime.onOpenStall(Objects.requireNonNull(listener, "listener"));
	}

	/** Reports what goes to the stall log: repeats are summarised, and muting applies. */
	public Subscription onStallNotice(Consumer<? super StallNotice> listener) {
		return this.runtime.onNotice(Objects.requireNonNull(listener, "listener"));
	}

	/** Returns all that is known now. Taking a snapshot resets nothing. */
	public MonitorSnapshot snapshot() {
		return this.runtime.snapshot();
	}

	/**
	 * Returns the recent profile as collapsed stacks, which flame graph tools read: a
	 * line for each stack, outermost frame first, and its milliseconds. Empty if
	 * profiling is off.
	 * @since 0.2.0
	 */
	public String collapsedStacks() {
		return this.runtime.collapsedStacks();
	}

	/**
	 * Changes the threshold and the profile's rate for a time, in place of any earlier
	 * override.
	 * @param threshold the stall threshold, or null for the configured one
	 * @param profileRate the profile's stacks a second, or null for the configured rate
	 * @param length when to return to the configured values, up to an hour from now
	 * @throws IllegalArgumentException if a value is out of range
	 * @since 0.2.0
	 */
	public void override(@Nullable Duration threshold, @Nullable Integer profileRate, Duration length) {
		this.runtime.tuning().override(threshold, profileRate, length);
	}

	/**
	 * Returns to the configured threshold and rate now.
	 * @since 0.2.0
	 */
	public void clearOverride() {
		this.runtime.tuning().reset();
	}

	/**
	 * Returns a live view of single figures, as meters need.
	 * @since 0.2.0
	 */
	public MonitorReader reader() {
		return this.runtime.reader();
	}

	/**
	 * Returns the source of spans for the group of this name, on this monitor's ticker.
	 * @since 0.2.0
	 */
	public SpanSource source(String name) {
		return this.runtime.groups().recorders(name);
	}

	/**
	 * Makes a source for loops that outlive monitors, which any of them can
	 * {@link #attach}.
	 * @since 0.2.0
	 */
	public static SpanSource sharedSource(String name) {
		return sharedSource(name, GroupKind.EVENT_LOOP);
	}

	/**
	 * Makes a {@link #sharedSource(String) shared source} for threads of any kind.
	 * @since 0.2.0
	 */
	public static SpanSource sharedSource(String name, GroupKind kind) {
		return new RecorderGroup(name, kind, SpanRecorder.SYSTEM_TICKER);
	}

	/**
	 * Reports how full some pools for blocking work are, until the monitor is closed.
	 * @since 0.2.0
	 */
	public void watchPools(PoolSource source) {
		this.runtime.watchPools(Objects.requireNonNull(source, "source"));
	}

	/**
	 * Reports on the loops of a source, present and future, until the monitor is closed.
	 * @since 0.2.0
	 */
	public void attach(SpanSource source) {
		this.runtime.groups().attach(source);
	}

	/**
	 * Watches loops that others made, in probe mode: they get lag, stalls and culprits,
	 * but no span histogram. Loops that are watched already are left as they are, and
	 * those from {@code MonitoredLoops} are timed under their own group's name.
	 * @param name the name of the group in reports
	 * @param loops an {@code EventLoopGroup} of any Netty version, shaded or not, or any
	 * other executors that have one thread each and never block in {@code execute}. One
	 * that discards a task without throwing looks stalled for good.
	 * @return a handle that ends the probing, as the loops' shutdown also does
	 */
	public Subscription watch(String name, Iterable<? extends Executor> loops) {
		return watch(name, GroupKind.EVENT_LOOP, loops);
	}

	/**
	 * {@link #watch(String, Iterable) Watches} one-thread executors of any kind.
	 * @since 0.2.0
	 */
	public Subscription watch(String name, GroupKind kind, Iterable<? extends Executor> loops) {
		if (name.isBlank()) {
			throw new IllegalArgumentException("The group's name is blank. Give it one.");
		}
		return this.runtime.watch(name, kind, loops);
	}

	/**
	 * Has a group {@link #watch watched} shortly, under the name of its threads. It takes
	 * no lock and is cheap to repeat, so a channel's initialiser may call it with
	 * {@code channel.eventLoop().parent()}, which can be null.
	 */
	public void discover(@Nullable Iterable<? extends Executor> loops) {
		if (loops != null) {
			this.runtime.discover(loops);
		}
	}

	/**
	 * Waits until every stall that had ended or begun at the call is in snapshots, and
	 * has reached the log and the listeners. Meant for tests; not for a listener.
	 * @return false if the time ran out or the monitor is closed
	 * @throws InterruptedException if the caller is interrupted
	 */
	public boolean catchUp(Duration timeout) throws InterruptedException {
		return this.runtime.catchUp(timeout);
	}

	/**
	 * Waits until the work that the loops have in hand is either done or known as a
	 * stall, then {@link #catchUp catches up}, and refills the JVM's budget of stack
	 * samples. A test calls it at each end, so that it gets its own stalls and no others.
	 * @return false if the time ran out or the monitor is closed
	 * @throws InterruptedException if the caller is interrupted
	 * @since 0.2.0
	 */
	public boolean settle(Duration timeout) throws InterruptedException {
		return this.runtime.settle(timeout);
	}

	/**
	 * Starts a second monitor of the same loops, present and future, which blames the
	 * same packages and has another threshold and no profile. The caller closes it.
	 * @since 0.2.0
	 */
	public LoopMonitor withStallThreshold(Duration threshold) {
		MonitorSettings settings = this.runtime.settings();
		LoopMonitor second = builder().stallThreshold(threshold)
			.computingThreshold(settings.computingThreshold())
			.applicationPackages(settings.applicationPackages())
			.routes(settings.routes())
			.sampling(settings.sampling())
			.profile(false)
			.build();
		try {
			this.runtime.shareLoopsWith(second.runtime);
		}
		catch (RuntimeException ex) {
			second.close();
			throw ex;
		}
		return second;
	}

	/**
	 * Parks the watchdog until {@link #resume}, so that it opens no file, as a checkpoint
	 * of the process needs. Spans are still timed, but no stack is taken and no stall is
	 * reported meanwhile. It waits up to 5 seconds, so keep it off event loops.
	 * @return false if time ran out, and the watchdog is still at work
	 * @since 0.2.0
	 */
	public boolean suspend() {
		return this.runtime.suspend();
	}

	/**
	 * Watches again after {@link #suspend}. Any thread may call it.
	 * @since 0.2.0
	 */
	public void resume() {
		this.runtime.resume();
	}

	/**
	 * Stops the monitor's threads, within a second. The loops go on running, but none is
	 * watched any more, whenever it was made. Snapshots keep the last histograms.
	 */
	@Override
	public void close() {
		this.runtime.close();
	}

}
