package dev.loopmonitor.hastur.bridge;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;

import dev.loopmonitor.hastur.Hastur;
import dev.loopmonitor.support.ControlCharacters;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.LongTaskTimer;
import io.micrometer.core.instrument.Measurement;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Statistic;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.config.NamingConvention;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Turns cumulative meters into messages: totals into the increments since the last
 * report, and all else into gauges. For one thread at a time, which it may make wait.
 */
final class MeterPublisher {

	private static final Logger logger = LoggerFactory.getLogger(HasturMeterRegistry.class);

	/** Linux's default receive buffer holds about 250 small datagrams. */
	private static final int BURST = 50;

	private static final long PAUSE_NANOS = 10_000_000;

	private final LongAdder failures = new LongAdder();

	private final Hastur hastur;

	private final SeriesWriter writer;

	/**
	 * By identity: a meter that is registered anew has an equal id and starts at zero.
	 */
	private IdentityHashMap<Meter, Map<Statistic, Double>> sentTotals = new IdentityHashMap<>();

	private int burst;

	private boolean paced;

	MeterPublisher(Hastur hastur) {
		this.hastur = hastur;
		this.writer = new SeriesWriter(hastur);
	}

	void publish(List<Meter> meters, NamingConvention naming) {
		this.writer.begin(this.hastur.clock().instant());
		this.burst = 0;
		this.paced = true;
		IdentityHashMap<Meter, Map<Statistic, Double>> before = this.sentTotals;
		this.sentTotals = new IdentityHashMap<>();
		for (Meter meter : meters) {
			Map<Statistic, Double> totals = before.remove(meter);
			totals = (totals != null) ? totals : new HashMap<>();
			this.sentTotals.put(meter, totals);
			publish(meter, totals, naming, true);
		}
		// What a removed meter counted since the last report still happened.
		before.forEach((meter, totals) -> publish(meter, totals, naming, false));
	}

	private void publish(Meter meter, Map<Statistic, Double> totals, NamingConvention naming, boolean gauges) {
		try {
			Map<String, String> labels = new LinkedHashMap<>();
			for (Tag tag : meter.getId().getConventionTags(naming)) {
				labels.put(tag.getKey(), tag.getValue());
			}
			String name = meter.getId().getConventionName(naming);
			for (Measurement measurement : measure(meter)) {
				Statistic statistic = measurement.getStatistic();
				if (isTotal(statistic)) {
					count(name + suffix(meter, statistic), labels, measurement.getValue(), statistic, totals);
				}
				else if (gauges) {
					gauge(name + suffix(meter, statistic), labels, measurement.getValue());
				}
			}
		}
		catch (RuntimeException | LinkageError ex) {
			if (this.failures.sum() == 0) {
				logger.warn("Could not read the meter {} for Hastur. Further failures are only counted",
						ControlCharacters.mask(meter.getId().getName()), ex);
			}
			this.failures.increment();
		}
	}

	private static Iterable<Measurement> measure(Meter meter) {
		if (meter instanceof LongTaskTimer timer) {
			return List.of(new Measurement(() -> (double) timer.activeTasks(), Statistic.ACTIVE_TASKS),
					new Measurement(() -> timer.duration(TimeUnit.SECONDS), Statistic.DURATION),
					new Measurement(() -> timer.max(TimeUnit.SECONDS), Statistic.MAX));
		}
		return meter.measure();
	}

	private static boolean isTotal(Statistic statistic) {
		return statistic == Statistic.COUNT || statistic == Statistic.TOTAL || statistic == Statistic.TOTAL_TIME;
	}

	private static String suffix(Meter meter, Statistic statistic) {
		if (meter instanceof Counter || meter instanceof FunctionCounter || meter instanceof Gauge) {
			return "";
		}
		return (statistic == Statistic.TOTAL || statistic == Statistic.TOTAL_TIME) ? ".sum"
				: "." + statistic.getTagValueRepresentation();
	}

	private void count(String name, Map<String, String> labels, double total, Statistic statistic,
			Map<Statistic, Double> totals) {
		if (Double.isFinite(total)) {
			Double sent = totals.put(statistic, total);
			double increment = total - ((sent != null) ? sent : 0);
			// What was counted across a total that fell is unknown.
			if (increment > 0) {
				this.writer.next(labels).counter(name, SeriesWriter.plain(increment));
				pace();
			}
		}
	}

	private void gauge(String name, Map<String, String> labels, double value) {
		if (Double.isFinite(value)) {
			this.writer.next(labels).gauge(name, SeriesWriter.plain(value));
			pace();
		}
	}

	/** Keeps a large report from overrunning our queue or the agent's socket. */
	private void pace() {
		if (this.paced && ++this.burst == BURST) {
			this.burst = 0;
			// A sender that is stuck is waited for once in a report.
			this.paced = this.hastur.flush();
			LockSupport.parkNanos(PAUSE_NANOS);
		}
	}

	/** Any thread may call this. */
	long failures() {
		return this.failures.sum();
	}

}
