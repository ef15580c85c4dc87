package dev.loopmonitor.loop.internal.publish;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.LongSupplier;

import dev.loopmonitor.loop.internal.dispatch.Listeners;
import dev.loopmonitor.loop.internal.dispatch.MonitorLog;
import dev.loopmonitor.loop.internal.dispatch.SelfHealth;
import dev.loopmonitor.loop.internal.registry.WatchedGroup;
import dev.loopmonitor.loop.stall.Stall;
import dev.loopmonitor.loop.stall.StallNotice;

/**
 * Passes what the watchdog finds to the history, the meters, the log and the listeners.
 */
public final class StallPublisher implements StallSink {

	private final StallHistory history;

	private final Listeners<Stall> opened;

	private final Listeners<Stall> closed;

	private final Listeners<StallNotice> notices;

	/** Has an event whenever a group, a loop or a culprit's series comes or goes. */
	private final Listeners<Boolean> changes;

	private final NoticeLimiter limiter;

	private final CulpritTotals culpritTotals = new CulpritTotals();

	private final MonitorLog log;

	private final LongSupplier ticker;

	public StallPublisher(Duration threshold, Set<String> muted, LongSupplier ticker, Executor executor,
			MonitorLog log) {
		SelfHealth health = log.health();
		this.log = log;
		this.ticker = ticker;
		this.history = new StallHistory(muted, health);
		this.opened = new Listeners<>(executor, health);
		this.closed = new Listeners<>(executor, health);
		this.notices = new Listeners<>(executor, health);
		this.changes = new Listeners<>(executor, health);
		this.limiter = new NoticeLimiter(threshold, muted, this.ticker.getAsLong(), (notice) -> {
			log.write(notice);
			this.notices.publish(notice);
		});
		this.closed.subscribe(FlightEvents::record);
	}

	@Override
	public void open(AttributedStall attributed) {
		if (this.history.open(attributed)) {
			this.opened.publish(attributed.stall());
		}
		this.limiter.open(attributed.stall(), this.ticker.getAsLong());
	}

	@Override
	public void withdrawn(Stall stall) {
		this.history.withdraw(stall);
		this.limiter.withdraw(stall);
	}

	@Override
	public void closed(WatchedGroup group, AttributedStall attributed) {
		Stall stall = attributed.stall();
		long nanos = stall.duration().toNanos();
		group.countStall(stall.cause(), nanos);
		if (attributed.culprit() != null && this.culpritTotals.add(attributed.culprit(), stall.route(), nanos)) {
			this.changes.publish(true);
		}
		this.history.close(attributed);
		this.closed.publish(stall);
		this.limiter.closed(stall, this.ticker.getAsLong());
	}

	/** Tells whether the log and every listener have had all that was found. */
	public boolean isIdle() {
		return this.log.isIdle() && this.opened.isIdle() && this.closed.isIdle() && this.notices.isIdle()
				&& this.changes.isIdle();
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
