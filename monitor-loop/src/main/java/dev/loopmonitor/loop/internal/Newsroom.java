package dev.loopmonitor.loop.internal;

import java.util.concurrent.Executor;

import dev.loopmonitor.loop.internal.book.CulpritTotals;
import dev.loopmonitor.loop.internal.book.Finding;
import dev.loopmonitor.loop.internal.book.StallBook;
import dev.loopmonitor.loop.internal.group.WatchedGroup;
import dev.loopmonitor.loop.internal.interval.Time;
import dev.loopmonitor.loop.internal.tell.FlightEvents;
import dev.loopmonitor.loop.internal.tell.MonitorLog;
import dev.loopmonitor.loop.internal.tell.NoticeLimiter;
import dev.loopmonitor.loop.internal.tell.SelfHealth;
import dev.loopmonitor.loop.internal.tell.Topic;
import dev.loopmonitor.loop.internal.watch.StallSink;
import dev.loopmonitor.loop.stall.Stall;
import dev.loopmonitor.loop.stall.StallNotice;

/** Passes what the watchdog finds to the book, the meters, the log and the listeners. */
public final class Newsroom implements StallSink {

	final StallBook book;

	final Topic<Stall> opened;

	final Topic<Stall> closed;

	final Topic<StallNotice> notices;

	/** Has an event whenever a group, a loop or a culprit's series comes or goes. */
	final Topic<Boolean> changes;

	final NoticeLimiter limiter;

	final CulpritTotals culpritTotals = new CulpritTotals();

	private final MonitorLog log;

	private final Time time;

	Newsroom(EngineSettings settings, Executor executor, MonitorLog log) {
		SelfHealth health = log.health();
		this.log = log;
		this.time = settings.time();
		this.book = new StallBook(settings.muted(), health);
		this.opened = new Topic<>(executor, health);
		this.closed = new Topic<>(executor, health);
		this.notices = new Topic<>(executor, health);
		this.changes = new Topic<>(executor, health);
		this.limiter = new NoticeLimiter(settings.watchdog().threshold(), settings.muted(), this.time.nanos(),
				(notice) -> {
					log.write(notice);
					this.notices.publish(notice);
				});
		this.closed.subscribe(FlightEvents::record);
	}

	@Override
	public void open(Finding finding) {
		if (this.book.open(finding)) {
			this.opened.publish(finding.stall());
		}
		this.limiter.open(finding.stall(), this.time.nanos());
	}

	@Override
	public void withdrawn(Stall stall) {
		this.book.withdraw(stall);
		this.limiter.withdraw(stall);
	}

	@Override
	public void closed(WatchedGroup group, Finding finding) {
		Stall stall = finding.stall();
		long nanos = stall.duration().toNanos();
		group.countStall(stall.cause(), nanos);
		if (finding.charge() != null && this.culpritTotals.add(finding.charge(), stall.route(), nanos)) {
			this.changes.publish(true);
		}
		this.book.close(finding);
		this.closed.publish(stall);
		this.limiter.closed(stall, this.time.nanos());
	}

	/** Tells whether the log and every listener have had all that was found. */
	boolean isIdle() {
		return this.log.isIdle() && this.opened.isIdle() && this.closed.isIdle() && this.notices.isIdle()
				&& this.changes.isIdle();
	}

}
