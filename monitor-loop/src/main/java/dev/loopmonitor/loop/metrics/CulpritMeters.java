package dev.loopmonitor.loop.metrics;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

import dev.loopmonitor.loop.reader.MonitorReader;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.RouteTime;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;

/** The meters of the culprits and hot spots in one registry. For one thread at a time. */
final class CulpritMeters {

	/** The routes of each culprit that has meters. */
	private final Map<String, Set<String>> routes = new HashMap<>();

	private final Set<String> hotspots = new HashSet<>();

	private final Map<String, Code> codes = new HashMap<>();

	private final MonitorReader reader;

	private final MeterRegistry registry;

	private final MeterSet counters;

	CulpritMeters(MonitorReader reader, MeterRegistry registry) {
		this.reader = reader;
		this.registry = registry;
		this.counters = new MeterSet(registry);
	}

	void open() {
		for (Cause cause : Cause.values()) {
			if (cause.blamesCode()) {
				this.counters.counter(LoopMeters.CULPRIT_TIME, tags("other", cause), this.reader,
						(source) -> source.otherCulpritsNanos(cause) / 1e9);
			}
			if (cause.blamesCode() && cause != Cause.FLOOD) {
				this.counters.counter(LoopMeters.HOTSPOT_TIME, tags("other", cause), this.reader,
						(source) -> source.otherHotspotsNanos(cause) / 1e9);
			}
		}
	}

	private static Tags tags(String id, Cause cause) {
		return Tags.of("culprit", id, "cause", cause.label());
	}

	void update() {
		for (MonitorReader.CulpritSeries culprit : this.reader.culprits()) {
			Set<String> known = this.routes.computeIfAbsent(culprit.id(), (id) -> {
				this.counters.counter(LoopMeters.CULPRIT_TIME, tags(id, culprit.cause()), culprit,
						(source) -> source.nanos() / 1e9);
				return new HashSet<>();
			});
			for (RouteTime route : culprit.routes()) {
				if (known.add(route.route())) {
					this.counters.counter(LoopMeters.CULPRIT_ROUTE_TIME,
							Tags.of("culprit", culprit.id(), "route", route.route()), culprit,
							(source) -> seconds(source, route.route()));
				}
			}
			describe(culprit);
		}
		for (MonitorReader.CulpritSeries hotspot : this.reader.hotspots()) {
			if (this.hotspots.add(hotspot.id())) {
				this.counters.counter(LoopMeters.HOTSPOT_TIME, tags(hotspot.id(), hotspot.cause()), hotspot,
						(source) -> source.nanos() / 1e9);
			}
			describe(hotspot);
		}
	}

	private static double seconds(MonitorReader.CulpritSeries culprit, String route) {
		return culprit.routes()
			.stream()
			.filter((each) -> each.route().equals(route))
			.mapToLong((each) -> each.time().toNanos())
			.sum() / 1e9;
	}

	/**
	 * Alerts join on this series, so each id has exactly one, which lists all its routes.
	 */
	private void describe(MonitorReader.CulpritSeries culprit) {
		Code code = this.codes.computeIfAbsent(culprit.id(),
				(id) -> new Code(new TreeSet<>(), new MeterSet(this.registry)));
		if (code.routes.addAll(culprit.routes().stream().map(RouteTime::route).toList()) || code.gauge.isEmpty()) {
			code.gauge.remove();
			code.gauge.gauge(LoopMeters.CULPRIT_CODE, tags(culprit.id(), culprit.cause()).and("frame", culprit.frame(),
					"route", String.join(", ", code.routes)), culprit, (source) -> 1);
		}
	}

	void remove() {
		this.counters.remove();
		this.codes.values().forEach((code) -> code.gauge.remove());
	}

	private record Code(Set<String> routes, MeterSet gauge) {

	}

}
