package dev.loopmonitor.loop.internal.publish;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.LongSupplier;

import dev.loopmonitor.loop.internal.dispatch.Listeners;
import dev.loopmonitor.loop.internal.dispatch.MonitorLog;
import dev.loopmonitor.loop.internal.dispatch.SelfHealth;
import dev.loopmonitor.loop.internal.registry.WatchedGroup;
import dev.loopmonitor.loop.stall.Stall;
import dev.loopmonitor.loop.stall.StallNotice;
import org.jspecify.annotations.Nullable;

/**
 * Passes what the watchdog finds to the history, the meters, the log and the listeners.
 */
public final class StallPublisher implements StallSink {

	/** By this age an open stall's culprit is settled enough to be given a series. */
	private static final Duration METERED_AGE = Duration.ofSeconds(1);

	private final StallHistory history;

	private final Listeners<Stall> opened;

	private final Listeners<Stall> closed;

	private final Listeners<StallNotice> notices;

	/** Has an event whenever a group, a loop or a culprit's series comes or goes. */
	private final Listeners<Boolean> changes;

	private final List<Listeners<?>> allListeners;

	private final NoticeLimiter limiter;

	private final CulpritTotals culpritTotals = new CulpritTotals();

	/** The time of each open stall that is in the meters already. */
	private final Map<Long, Long> metered = new HashMap<>();

	private final StallEstimator estimator;

	private final @Nullable EvidenceFile evidenceFile;

	private final MonitorLog log;

	private final LongSupplier ticker;

	public StallPublisher(LongSupplier thresholdNanos, Set<String> muted, @Nullable Path evidenceFile,
			LongSupplier ticker, Executor executor, MonitorLog log) {
		SelfHealth health = log.health();
		this.log = log;
		this.ticker = ticker;
		this.history = new StallHistory(muted, health);
		this.opened = new Listeners<>(executor, health);
		this.closed = new Listeners<>(executor, health);
		this.notices = new Listeners<>(executor, health);
		this.changes = new Listeners<>(executor, health);
		this.allListeners = List.of(this.opened, this.closed, this.notices, this.changes);
		this.limiter = new NoticeLimiter(thresholdNanos, muted, this.ticker.getAsLong(), (notice) -> {
			log.write(notice);
			this.notices.publish(notice);
		});
		this.closed.subscribe(FlightEvents::record);
		this.estimator = new StallEstimator((culprit, count, nanos) -> {
			this.history.addEstimate(culprit, count, nanos);
			meter(culprit, null, nanos);
		});
		this.evidenceFile = (evidenceFile != null) ? new EvidenceFile(evidenceFile, executor, health) : null;
	}

	@Override
	public void open(AttributedStall attributed) {
		if (this.history.open(attributed)) {
			this.opened.publish(attributed.stall());
		}
		if (attributed.stall().duration().compareTo(METERED_AGE) >= 0) {
			meter(attributed);
		}
		this.limiter.open(attributed.stall(), this.ticker.getAsLong());
	}

	@Override
	public void withdrawn(Stall stall) {
		this.history.withdraw(stall);
		this.limiter.withdraw(stall);
		this.metered.remove(stall.sequence());
	}

	@Override
	public void ended(AttributedStall attributed) {
		this.history.open(attributed);
	}

	@Override
	public void closed(WatchedGroup group, AttributedStall attributed) {
		Stall stall = attributed.stall();
		long nanos = stall.duration().toNanos();
		group.countStall(stall.cause(), nanos);
		group.countDelayed(Objects.requireNonNullElse(stall.delayedRequests(), 0));
		this.history.close(attributed);
		meter(attributed);
		this.metered.remove(stall.sequence());
		this.estimator.closed(attributed);
		if (this.evidenceFile != null && this.evidenceFile.hasReport()) {
			this.evidenceFile.update(this.history.openStalls());
		}
		this.closed.publish(stall);
		this.limiter.closed(stall, this.ticker.getAsLong());
	}

	/** Adds the part of a stall that is not in the meters yet to its present culprit. */
	private void meter(AttributedStall attributed) {
		Stall stall = attributed.stall();
		CulpritKey culprit = attributed.culprit();
		if (culprit != null) {
			long nanos = stall.duration().toNanos();
			Long before = this.metered.put(stall.sequence(), nanos);
			meter(culprit, stall.route(), Math.max(0, nanos - ((before != null) ? before : 0)));
		}
	}

	private void meter(CulpritKey culprit, @Nullable String route, long nanos) {
		if (this.culpritTotals.add(culprit, route, nanos)) {
			this.changes.publish(true);
		}
	}

	/**
	 * Does what waits for a later moment: estimates, summaries, the evidence file, and
	 * events for which there was no thread.
	 */
	public void flush() {
		this.estimator.flush();
		this.limiter.summarise(this.ticker.getAsLong());
		if (this.evidenceFile != null) {
			this.evidenceFile.update(this.history.openStalls());
		}
		this.log.resume();
		this.allListeners.forEach(Listeners::resume);
	}

	/** Tells whether the log and every listener have had all that was found. */
	public boolean isIdle() {
		return this.log.isIdle() && this.allListeners.stream().allMatch(Listeners::isIdle)
				&& (this.evidenceFile == null || this.evidenceFile.isIdle());
	}

	public StallHistory history() {
		return this.history;
	}

	public CulpritTotals culpritTotals() {
		return this.culpritTotals;
	}

	public NoticeLimiter limiter() {
		return this.limiter;
	}

	public Listeners<Stall> opened() {
		return this.opened;
	}

	public Listeners<Stall> closed() {
		return this.closed;
	}

	public Listeners<StallNotice> notices() {
		return this.notices;
	}

	public Listeners<Boolean> changes() {
		return this.changes;
	}

}
