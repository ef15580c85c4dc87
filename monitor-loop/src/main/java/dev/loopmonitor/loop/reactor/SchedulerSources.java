package dev.loopmonitor.loop.reactor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.report.Subscription;
import dev.loopmonitor.loop.source.GroupKind;
import dev.loopmonitor.loop.source.SpanSource;
import dev.loopmonitor.loop.source.SpanWriter;

/**
 * A source of spans for each scheduler's name. A scheduler's thread calls it only as it
 * starts and ends.
 */
final class SchedulerSources {

	/** Half of a monitor's names, so that schedulers cannot crowd out event loops. */
	private static final int MAX_RUNNING = 16;

	/** Ended ones are kept for a restart, for longer than a monitor keeps their names. */
	private static final int MAX_KEPT = 64;

	private static final String OTHER = "other-schedulers";

	/** In the order of their last use. */
	private final Map<String, SpanSource> sources = new LinkedHashMap<>(MAX_KEPT, 1, true);

	private final Map<SpanWriter, SpanSource> running = new HashMap<>();

	private final List<LoopMonitor> monitors = new ArrayList<>();

	synchronized SpanWriter newWriter(String scheduler, String thread) {
		boolean hasRoom = this.running.containsValue(this.sources.get(scheduler))
				|| this.running.values().stream().distinct().count() < MAX_RUNNING;
		SpanSource source = this.sources.computeIfAbsent(hasRoom ? scheduler : OTHER,
				(name) -> LoopMonitor.sharedSource(name, GroupKind.SCHEDULER));
		this.monitors.forEach((monitor) -> monitor.attach(source));
		SpanWriter writer = source.newWriter(thread, null);
		this.running.put(writer, source);
		if (this.sources.size() > MAX_KEPT) {
			this.sources.values()
				.stream()
				.filter((old) -> !this.running.containsValue(old))
				.findFirst()
				.ifPresent(this.sources.values()::remove);
		}
		return writer;
	}

	synchronized void retire(SpanWriter writer) {
		writer.retire();
		this.running.remove(writer);
	}

	synchronized Subscription reportTo(LoopMonitor monitor) {
		this.monitors.add(monitor);
		this.sources.values().stream().filter(this.running::containsValue).forEach(monitor::attach);
		return () -> stopReportingTo(monitor);
	}

	private synchronized void stopReportingTo(LoopMonitor monitor) {
		this.monitors.remove(monitor);
	}

}
