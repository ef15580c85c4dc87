package dev.loopmonitor.hastur.bridge;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

import dev.loopmonitor.hastur.Hastur;
import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.report.HistogramOptions;
import dev.loopmonitor.loop.report.Subscription;
import dev.loopmonitor.loop.stall.StallNotice;

/**
 * Sends a monitor's histogram, busy ratios and lags as gauges in each interval, and the
 * entries of its stall log, which limits repeats, as events. The work is done on the
 * monitor's listener threads. Do not create or close one on an event loop.
 */
public final class HasturLoopPublisher implements AutoCloseable {

	/** A snapshot remembers lag for a little longer than this. */
	private static final Duration LAG_READINGS = Duration.ofSeconds(10);

	private final List<Subscription> subscriptions = new ArrayList<>();

	private final Hastur hastur;

	private final SeriesWriter events;

	/** Starts to publish. Close it before the client. */
	public HasturLoopPublisher(Hastur hastur, LoopMonitor monitor, HistogramOptions options) {
		this.hastur = hastur;
		this.events = new SeriesWriter(hastur);
		IntervalGauges gauges = new IntervalGauges(hastur, monitor.snapshot());
		this.subscriptions.add(monitor.monitorHistogram(options, (report) -> gauges.send(report, monitor.snapshot())));
		if (options.interval().compareTo(LAG_READINGS) > 0) {
			this.subscriptions.add(monitor.monitorHistogram(HistogramOptions.every(LAG_READINGS).withBuckets(),
					(report) -> gauges.noteLag(monitor.snapshot())));
		}
		this.subscriptions.add(monitor.onStallNotice(this::sendEvent));
	}

	private void sendEvent(StallNotice notice) {
		String text = notice.message();
		this.events.begin(this.hastur.clock().instant());
		this.events.next(notice.fields()).event("loopmonitor.stall", text.lines().findFirst().orElse(""), text);
	}

	/** Stops publishing. The client and the monitor stay open. */
	@Override
	public void close() {
		this.subscriptions.forEach(Subscription::close);
	}

}
