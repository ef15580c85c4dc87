package dev.loopmonitor.loop.internal.pool;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;

import dev.loopmonitor.loop.internal.dispatch.Drop;
import dev.loopmonitor.loop.internal.dispatch.Fault;
import dev.loopmonitor.loop.internal.dispatch.MonitorLog;
import dev.loopmonitor.loop.internal.sampling.StackSampler;
import dev.loopmonitor.loop.internal.stack.TraceReader;
import dev.loopmonitor.loop.internal.text.Text;
import dev.loopmonitor.loop.snapshot.PoolSnapshot;
import dev.loopmonitor.loop.source.PoolSource;

/**
 * One monitor's pools. Only the watchdog calls {@link #update}; any thread may call the
 * rest.
 */
public final class PoolWatch {

	private static final int MAX_POOLS = 16;

	private final Set<PoolSource> sources = new CopyOnWriteArraySet<>();

	private final Map<String, PoolTracker> trackers = new HashMap<>();

	private final StackSampler sampler;

	private final TraceReader reader;

	private final MonitorLog log;

	private volatile List<PoolSnapshot> pools = List.of();

	private int leftOut;

	public PoolWatch(StackSampler sampler, TraceReader reader, MonitorLog log) {
		this.sampler = sampler;
		this.reader = reader;
		this.log = log;
	}

	public void add(PoolSource source) {
		this.sources.add(source);
	}

	public List<PoolSnapshot> pools() {
		return this.pools;
	}

	/** Reads the pools, and returns true if one has come or gone. */
	public boolean update(long now) {
		Map<String, PoolSource.Reading> readings = read();
		boolean changed = !readings.keySet().equals(this.trackers.keySet());
		this.trackers.keySet().retainAll(readings.keySet());
		this.pools = readings.entrySet()
			.stream()
			.map((pool) -> this.trackers
				.computeIfAbsent(pool.getKey(), (name) -> new PoolTracker(name, this.sampler, this.reader, this.log))
				.update(pool.getValue(), now))
			.toList();
		return changed;
	}

	private Map<String, PoolSource.Reading> read() {
		Map<String, PoolSource.Reading> readings = new LinkedHashMap<>();
		int leftOut = 0;
		for (PoolSource source : this.sources) {
			try {
				for (PoolSource.Reading reading : source.read()) {
					if (readings.size() < MAX_POOLS) {
						readings.put(unique(Text.bounded(reading.name()), readings.keySet()), reading);
					}
					else {
						leftOut++;
					}
				}
			}
			catch (RuntimeException ex) {
				this.log.health().failed(Fault.WATCHDOG, ex);
			}
		}
		this.log.health().dropped(Drop.GROUPS, Math.max(0, leftOut - this.leftOut));
		this.leftOut = leftOut;
		return readings;
	}

	private static String unique(String name, Set<String> taken) {
		String unique = name;
		for (int n = 2; taken.contains(unique); n++) {
			unique = name + "#" + n;
		}
		return unique;
	}

}
