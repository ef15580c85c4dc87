package dev.loopmonitor.loop.reactor;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.internal.reactor.ReactorInternals;
import dev.loopmonitor.loop.report.Subscription;
import dev.loopmonitor.loop.source.GroupKind;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * A claim on timing Reactor's schedulers. While any claim is open, each scheduler from
 * {@code parallel}, {@code single}, {@code newParallel} or {@code newSingle} that starts
 * has its non-blocking threads timed, and each {@code boundedElastic} is measured. No
 * scheduler is created, restarted or disposed of.
 * <p>
 * Any thread but an event loop's may call it.
 *
 * @since 0.2.0
 */
public final class ReactorSchedulers implements AutoCloseable {

	private static final String DECORATOR_KEY = "dev.loopmonitor";

	private static final Duration PROBE_PATIENCE = Duration.ofSeconds(1);

	/** They last as long as the JVM, as schedulers can. */
	private static final SchedulerSources SOURCES = new SchedulerSources();

	private static final ElasticPools POOLS = new ElasticPools();

	private static final Set<Scheduler> timed = Collections
		.synchronizedSet(Collections.newSetFromMap(new WeakHashMap<>()));

	private static final Set<ReactorSchedulers> claims = new HashSet<>();

	private final List<Subscription> reports = new ArrayList<>();

	private ReactorSchedulers() {
	}

	/** Starts to time the schedulers that start from now on. */
	public static ReactorSchedulers claim() {
		ReactorSchedulers claim = new ReactorSchedulers();
		synchronized (claims) {
			claims.add(claim);
			if (Schedulers.addExecutorServiceDecorator(DECORATOR_KEY, ReactorSchedulers::decorate)) {
				ReactorInternals.makeFirstDecorator(DECORATOR_KEY);
				POOLS.adoptShared();
			}
		}
		return claim;
	}

	/** Reactor calls it once for each thread of a scheduler, perhaps on an event loop. */
	private static ScheduledExecutorService decorate(Scheduler scheduler, ScheduledExecutorService executor) {
		if (ReactorInternals.isElastic(scheduler)) {
			POOLS.add(scheduler, executor);
		}
		else if (ReactorInternals.isParallelOrSingle(scheduler) && executor instanceof ScheduledThreadPoolExecutor plain
				&& plain.getClass() == ScheduledThreadPoolExecutor.class) {
			timed.add(scheduler);
			// It has no thread and no task yet.
			plain.shutdown();
			return new TimedScheduledExecutor(plain.getThreadFactory(), SOURCES);
		}
		return executor;
	}

	/**
	 * Has a monitor report on the timed schedulers, and returns this claim. If the shared
	 * {@code parallel} or {@code single} started before any claim, it is probed.
	 */
	public synchronized ReactorSchedulers reportTo(LoopMonitor monitor) {
		this.reports.add(SOURCES.reportTo(monitor));
		monitor.watchPools(POOLS);
		probeIfUntimed(monitor, "parallel", ReactorInternals.SHARED_PARALLEL);
		probeIfUntimed(monitor, "single", ReactorInternals.SHARED_SINGLE);
		return this;
	}

	private void probeIfUntimed(LoopMonitor monitor, String name, String field) {
		Scheduler scheduler = ReactorInternals.shared(field);
		if (scheduler == null || timed.contains(scheduler) || !ReactorInternals.isParallelOrSingle(scheduler)) {
			return;
		}
		this.reports.add(monitor.watch(name, GroupKind.SCHEDULER, ReactorInternals.executors(scheduler)));
		try {
			// Its threads count as unwatched until their first probes have run.
			monitor.settle(PROBE_PATIENCE);
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
		}
	}

	/** Gives up the claim. Schedulers that are running stay timed. */
	@Override
	public synchronized void close() {
		this.reports.forEach(Subscription::close);
		this.reports.clear();
		synchronized (claims) {
			if (claims.remove(this) && claims.isEmpty()) {
				Schedulers.removeExecutorServiceDecorator(DECORATOR_KEY);
			}
		}
	}

}
