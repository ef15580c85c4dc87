package dev.loopmonitor.hastur.bridge;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;

import dev.loopmonitor.hastur.Hastur;
import dev.loopmonitor.loop.report.Bucket;
import dev.loopmonitor.loop.report.HistogramReport;
import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import dev.loopmonitor.loop.snapshot.LoopSnapshot;
import dev.loopmonitor.loop.snapshot.MonitorSnapshot;
import dev.loopmonitor.loop.source.GroupKind;

/**
 * Sends the gauges of one interval after another. A snapshot's busy ratio and lag cover
 * only the last seconds, so both are worked out here for the whole interval. The names
 * differ from those of the Micrometer meters, which may be sent too. Two listener threads
 * share an instance.
 */
final class IntervalGauges {

	private static final String PREFIX = "loopmonitor.interval.";

	private final SeriesWriter writer;

	/** The keys of these maps are a loop's labels. */
	private final Map<Map<String, String>, Duration> worstLags = new HashMap<>();

	private Map<Map<String, String>, LoopSnapshot> lastLoops;

	private Instant lastTime;

	IntervalGauges(Hastur hastur, MonitorSnapshot start) {
		this.writer = new SeriesWriter(hastur);
		this.lastLoops = loops(start);
		this.lastTime = start.at();
	}

	synchronized void noteLag(MonitorSnapshot snapshot) {
		Map<Map<String, String>, LoopSnapshot> loops = loops(snapshot);
		this.worstLags.keySet().retainAll(loops.keySet());
		loops.forEach((labels, loop) -> this.worstLags.merge(labels, loop.lag(),
				(one, other) -> (one.compareTo(other) > 0) ? one : other));
	}

	synchronized void send(HistogramReport report, MonitorSnapshot snapshot) {
		this.writer.begin(report.to());
		for (HistogramReport.Group group : report.groups()) {
			for (Bucket bucket : group.buckets()) {
				Map<String, String> labels = Map.of("group", group.name(), "bucket", bucket.label());
				this.writer.next(labels).gauge(PREFIX + "span.time", bucket.seconds());
				this.writer.next(labels).gauge(PREFIX + "spans", bucket.count());
			}
		}
		noteLag(snapshot);
		this.worstLags.forEach((labels, lag) -> this.writer.next(labels).gauge(PREFIX + "lag", seconds(lag)));
		this.worstLags.clear();
		sendBusyRatios(snapshot);
	}

	private void sendBusyRatios(MonitorSnapshot snapshot) {
		Map<Map<String, String>, LoopSnapshot> loops = loops(snapshot);
		double elapsed = seconds(Duration.between(this.lastTime, snapshot.at()));
		loops.forEach((labels, loop) -> {
			Duration busy = loop.busy();
			// A probed loop's busy time is unknown, and so is a time that ran backwards.
			if (busy != null && elapsed > 0) {
				LoopSnapshot last = this.lastLoops.get(labels);
				Duration before = (last != null) ? last.busy() : null;
				// A total that fell is that of a new loop with the old one's name.
				Duration fresh = (before != null && before.compareTo(busy) <= 0) ? busy.minus(before) : busy;
				this.writer.next(labels).gauge(PREFIX + "busy.ratio", Math.min(1, seconds(fresh) / elapsed));
			}
		});
		this.lastLoops = loops;
		this.lastTime = snapshot.at();
	}

	private static Map<Map<String, String>, LoopSnapshot> loops(MonitorSnapshot snapshot) {
		Map<Map<String, String>, LoopSnapshot> loops = new HashMap<>();
		for (GroupSnapshot group : snapshot.groups()) {
			// A scheduler is meant to be busy, and would spoil a maximum over these.
			if (group.kind() == GroupKind.EVENT_LOOP) {
				group.loops().forEach((loop) -> loops.put(Map.of("group", group.name(), "loop", loop.name()), loop));
			}
		}
		return loops;
	}

	private static double seconds(Duration duration) {
		return duration.toSeconds() + duration.toNanosPart() / 1e9;
	}

}
