package dev.loopmonitor.loop.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Supplier;

import dev.loopmonitor.loop.internal.dispatch.Fault;
import dev.loopmonitor.loop.internal.dispatch.IntervalTimer;
import dev.loopmonitor.loop.internal.dispatch.MonitorLog;
import dev.loopmonitor.loop.internal.dispatch.SelfHealth;
import dev.loopmonitor.loop.internal.dispatch.Workers;
import dev.loopmonitor.loop.internal.interval.HistogramReporter;
import dev.loopmonitor.loop.internal.interval.Period;
import dev.loopmonitor.loop.internal.interval.Reporter;
import dev.loopmonitor.loop.internal.interval.SpanReporter;
import dev.loopmonitor.loop.internal.jvm.JvmDiagnostics;
import dev.loopmonitor.loop.internal.profile.ProfileHistory;
import dev.loopmonitor.loop.internal.publish.StallHistory;
import dev.loopmonitor.loop.internal.publish.StallPublisher;
import dev.loopmonitor.loop.internal.recording.BucketTotals;
import dev.loopmonitor.loop.internal.recording.SpanRecorder;
import dev.loopmonitor.loop.internal.recording.WakeUpSignal;
import dev.loopmonitor.loop.internal.registry.GroupHistograms;
import dev.loopmonitor.loop.internal.registry.GroupRegistry;
import dev.loopmonitor.loop.internal.registry.WatchedGroup;
import dev.loopmonitor.loop.internal.sampling.SampleBudget;
import dev.loopmonitor.loop.internal.stack.TraceReader;
import dev.loopmonitor.loop.reader.MonitorReader;
import dev.loopmonitor.loop.report.HistogramOptions;
import dev.loopmonitor.loop.report.HistogramReport;
import dev.loopmonitor.loop.report.ReportTimer;
import dev.loopmonitor.loop.report.SpanOptions;
import dev.loopmonitor.loop.report.SpanReport;
import dev.loopmonitor.loop.report.Subscription;
import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import dev.loopmonitor.loop.snapshot.MonitorSnapshot;
import dev.loopmonitor.loop.source.GroupKind;
import dev.loopmonitor.loop.source.PoolSource;
import dev.loopmonitor.loop.stall.Stall;
import dev.loopmonitor.loop.stall.StallNotice;
import org.jspecify.annotations.Nullable;

/** All that stands behind one monitor. Only {@link #discover} is for loop threads. */
public final class MonitorRuntime {

	private static final int MAX_LISTENERS = 128;

	private static final Duration SUSPENDING_PATIENCE = Duration.ofSeconds(5);

	private static final Duration CLOSING_PATIENCE = Duration.ofMillis(500);

	private final Workers workers = new Workers();

	private final IntervalTimer timer = new IntervalTimer(this.workers);

	private final MonitorLog log;

	private final Set<Subscription> subscriptions = new HashSet<>();

	private final MonitorSettings settings;

	private final GroupRegistry groups;

	final StallPublisher publisher;

	final WatchdogThread watchdog;

	final TraceReader traces;

	private final MonitorReader reader = new RuntimeReader(this);

	private final Tuning tuning;

	final @Nullable ProfileHistory profile;

	private final Period birth;

	final GroupHistograms lifetime;

	private volatile @Nullable HistogramReport lastInterval;

	private boolean closed;

	public MonitorRuntime(MonitorSettings settings) {
		this.settings = settings;
		this.log = new MonitorLog(this.workers, settings.bareLogFields());
		this.birth = Period.start(settings.time());
		this.groups = new GroupRegistry(settings.time().ticker(), settings.threshold().toNanos(),
				settings.computingThreshold().toNanos(), health(), new WakeUpSignal(SpanRecorder.SYSTEM_TICKER));
		this.lifetime = new GroupHistograms(this.groups, settings.histogram().buckets());
		this.publisher = new StallPublisher(this.groups::thresholdNanos, settings.muted(), settings.evidenceFile(),
				settings.time().ticker(), this.workers, this.log);
		this.traces = new TraceReader(settings.applicationPackages(), this::routeOf, settings.classLoader());
		this.tuning = new Tuning(settings.threshold(), settings.profileRate(), settings.time(), this.log,
				this.groups::setThreshold);
		Duration window = settings.profileWindow();
		this.profile = (window != null) ? new ProfileHistory(window, settings.muted(), this.log,
				() -> this.publisher.changes().publish(true), settings.time().nanos()) : null;
		this.watchdog = new WatchdogThread(settings, this.tuning, this.profile, this.groups, this.publisher,
				this.traces, this.workers, this.log, new JvmDiagnostics(health()));
		monitorHistogram(settings.histogram(), (report) -> this.lastInterval = report);
		this.watchdog.start();
	}

	private @Nullable String routeOf(String className, String methodName) {
		try {
			return this.settings.routes().routeOf(className, methodName);
		}
		catch (RuntimeException | LinkageError ex) {
			health().failed(Fault.EVIDENCE, ex);
			return null;
		}
	}

	public Subscription monitorHistogram(HistogramOptions options, Consumer<? super HistogramReport> listener) {
		return subscribe(() -> report(options.interval(),
				new HistogramReporter(this.groups, options, this.settings.time()), listener));
	}

	public Subscription monitorSpans(SpanOptions options, Consumer<? super SpanReport> listener) {
		return subscribe(() -> report(options.interval(),
				new SpanReporter(this.groups, options, this.settings.time(), health()), listener));
	}

	private <R> Subscription report(Duration interval, Reporter<R> reporter, Consumer<? super R> listener) {
		AtomicBoolean ended = new AtomicBoolean();
		ReportTimer timer = (this.settings.timer() != null) ? this.settings.timer() : this.timer;
		Subscription ticks = timer.every(interval, () -> {
			try {
				R report = ended.get() ? null : reporter.next();
				// One that was being built while its histograms closed is not whole.
				if (report != null && !ended.get()) {
					listener.accept(report);
				}
			}
			catch (Throwable ex) {
				health().failed(Fault.LISTENER, ex);
			}
		});
		return () -> {
			ended.set(true);
			ticks.close();
			reporter.close();
		};
	}

	public Subscription onStall(Consumer<? super Stall> listener) {
		return subscribe(() -> this.publisher.closed().subscribe(listener));
	}

	public Subscription onOpenStall(Consumer<? super Stall> listener) {
		return subscribe(() -> this.publisher.opened().subscribe(listener));
	}

	public Subscription onNotice(Consumer<? super StallNotice> listener) {
		return subscribe(() -> this.publisher.notices().subscribe(listener));
	}

	/** Runs a task after a group, a loop or a culprit's series has come or gone. */
	Subscription onChange(Runnable task) {
		return subscribe(() -> this.publisher.changes().subscribe((change) -> task.run()));
	}

	private synchronized Subscription subscribe(Supplier<Subscription> opener) {
		if (this.closed) {
			throw new IllegalStateException("The monitor has been closed.");
		}
		if (this.subscriptions.size() >= MAX_LISTENERS) {
			throw new IllegalStateException("The monitor has " + MAX_LISTENERS
					+ " listeners, which is its limit. Close those that are no longer needed.");
		}
		Subscription subscription = opener.get();
		this.subscriptions.add(subscription);
		return () -> unsubscribe(subscription);
	}

	private synchronized void unsubscribe(Subscription subscription) {
		if (this.subscriptions.remove(subscription)) {
			subscription.close();
		}
	}

	public Subscription watch(String name, GroupKind kind, Iterable<? extends Executor> loops) {
		return this.watchdog.probes.watch(name, kind, loops);
	}

	public void watchPools(PoolSource source) {
		this.watchdog.pools.add(source);
	}

	public void discover(Iterable<? extends Executor> loops) {
		if (this.watchdog.discoveries.offer(loops)) {
			this.groups.signal().raise();
		}
	}

	/**
	 * Has another monitor watch this one's loops too, present and future, until it
	 * closes.
	 */
	public void shareLoopsWith(MonitorRuntime other) {
		Runnable shareProbed = () -> this.watchdog.probes.shareWith(other.watchdog.probes);
		Subscription changes = onChange(shareProbed);
		shareProbed.run();
		GroupRegistry.Observer shareTimed = (group, recorders) -> other.groups.attach(recorders);
		this.groups.observe(shareTimed);
		other.subscribe(() -> () -> {
			this.groups.stopObserving(shareTimed);
			changes.close();
		});
	}

	public MonitorSnapshot snapshot() {
		Period life = this.birth.next(this.settings.time());
		HistogramReport last = this.lastInterval;
		List<GroupSnapshot> groups = new ArrayList<>();
		for (WatchedGroup group : this.groups.all()) {
			BucketTotals totals = this.lifetime.read(group);
			groups.add(group.isTimed() ? group
				.snapshot(life.buckets(this.lifetime.limits(), totals, totals, life.seconds()), interval(last, group))
					: group.snapshot(null, null));
		}
		StallHistory.Page page = this.publisher.history().read();
		Tuning.Values tuned = this.tuning.values();
		ProfileHistory profile = this.profile;
		return new MonitorSnapshot(life.from(), life.to(), tuned.threshold(), groups, page.stalls(), page.culprits(),
				this.watchdog.unwatched.scan(), health().drops(), health().faults(),
				Duration.ofNanos(this.watchdog.silenceNanos()),
				(profile != null) ? profile.recent(life.to(), life.toNanos()) : null,
				(profile != null) ? profile.sinceStart(life.to(), life.toNanos()) : null, tuned.profileRate(),
				tuned.until(), Collections.max(List.of(tuned.threshold(), this.settings.computingThreshold())),
				this.watchdog.pools.pools());
	}

	private static GroupSnapshot.@Nullable Interval interval(@Nullable HistogramReport report, WatchedGroup group) {
		if (report != null) {
			for (HistogramReport.Group part : (group.kind() == GroupKind.SCHEDULER) ? report.schedulers()
					: report.groups()) {
				if (part.name().equals(group.name())) {
					return new GroupSnapshot.Interval(report.from(), report.to(), part.buckets());
				}
			}
		}
		return null;
	}

	public boolean catchUp(Duration timeout) throws InterruptedException {
		return this.watchdog.catchUp(timeout);
	}

	public boolean suspend() {
		return this.watchdog.suspend(SUSPENDING_PATIENCE);
	}

	public void resume() {
		this.watchdog.resume();
	}

	public boolean settle(Duration timeout) throws InterruptedException {
		// Twice, because a loop looks idle for a moment between taking a task and running
		// it, and because a probed loop shows nothing until the watchdog has probed it.
		for (int pass = 0; pass < 2; pass++) {
			Settling.await(this.groups);
			if (!catchUp(timeout)) {
				return false;
			}
		}
		SampleBudget.SHARED.refill();
		return true;
	}

	public String collapsedStacks() {
		return (this.profile != null) ? this.profile.collapsedStacks() : "";
	}

	public Tuning tuning() {
		return this.tuning;
	}

	public MonitorReader reader() {
		return this.reader;
	}

	public MonitorSettings settings() {
		return this.settings;
	}

	public GroupRegistry groups() {
		return this.groups;
	}

	SelfHealth health() {
		return this.log.health();
	}

	/** Lets go of the loops. Stalls that have ended still reach the log and listeners. */
	public void close() {
		synchronized (this) {
			if (this.closed) {
				return;
			}
			this.closed = true;
		}
		this.watchdog.stop(CLOSING_PATIENCE);
		this.timer.close();
		this.workers.close(CLOSING_PATIENCE);
		synchronized (this) {
			this.subscriptions.forEach(Subscription::close);
			this.subscriptions.clear();
		}
		this.lifetime.close();
		this.groups.close();
	}

}
