package dev.loopmonitor.loop.internal;

import java.util.concurrent.Executor;

import dev.loopmonitor.loop.internal.publish.CulpritTotals;
import dev.loopmonitor.loop.internal.publish.AttributedStall;
import dev.loopmonitor.loop.internal.publish.StallHistory;
import dev.loopmonitor.loop.internal.registry.WatchedGroup;
import dev.loopmonitor.loop.internal.interval.Time;
import dev.loopmonitor.loop.internal.dispatch.FlightEvents;
import dev.loopmonitor.loop.internal.dispatch.MonitorLog;
import dev.loopmonitor.loop.internal.dispatch.NoticeLimiter;
import dev.loopmonitor.loop.internal.dispatch.SelfHealth;
import dev.loopmonitor.loop.internal.dispatch.Listeners;
import dev.loopmonitor.loop.internal.watchdog.StallSink;
import dev.loopmonitor.loop.stall.Stall;
import dev.loopmonitor.loop.stall.StallNotice;

/** Passes what the watchdog finds to the book, the meters, the log and the listeners. */
public final class StallPublisher implements StallSink {

	final StallHistory history;

	final Listeners<Stall> opened;

	final Listeners<Stall> closed;

	final Listeners<StallNotice> notices;

	/** Has an event whenever a group, a loop or a culprit's series comes or goes. */
	final Listeners<Boolean> changes;

	final NoticeLimiter limiter;

	final CulpritTotals culpritTotals = new CulpritTotals();

	private final MonitorLog log;

	private final Time time;

	StallPublisher(MonitorSettings settings, Executor executor, MonitorLog log) {
		SelfHealth health = log.health();
		this.log = log;
		this.time = settings.time();
		this.history = new StallHistory(settings.muted(), health);
		this.opened = new Listeners<>(executor, health);
		this.closed = new Listeners<>(executor, health);
		this.notices = new Listeners<>(executor, health);
		this.changes = new Listeners<>(executor, health);
		this.limiter = new NoticeLimiter(settings.watchdog().threshold(), settings.muted(), this.time.nanos(),
				(notice) -> {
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
		this.limiter.open(attributed.stall(), this.time.nanos());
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
		this.limiter.closed(stall, this.time.nanos());
	}

	/** Tells whether the log and every listener have had all that was found. */
	boolean isIdle() {
		return this.log.isIdle() && this.opened.isIdle() && this.closed.isIdle() && this.notices.isIdle()
				&& this.changes.isIdle();
	}

}
