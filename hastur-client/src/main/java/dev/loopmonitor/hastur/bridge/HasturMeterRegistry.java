package dev.loopmonitor.hastur.bridge;

import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;

import dev.loopmonitor.hastur.Hastur;
import io.micrometer.core.instrument.Clock;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.LongTaskTimer;
import io.micrometer.core.instrument.Measurement;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.config.NamingConvention;
import io.micrometer.core.instrument.cumulative.CumulativeCounter;
import io.micrometer.core.instrument.cumulative.CumulativeDistributionSummary;
import io.micrometer.core.instrument.cumulative.CumulativeFunctionCounter;
import io.micrometer.core.instrument.cumulative.CumulativeFunctionTimer;
import io.micrometer.core.instrument.cumulative.CumulativeTimer;
import io.micrometer.core.instrument.distribution.DistributionStatisticConfig;
import io.micrometer.core.instrument.distribution.HistogramGauges;
import io.micrometer.core.instrument.distribution.pause.PauseDetector;
import io.micrometer.core.instrument.internal.DefaultGauge;
import io.micrometer.core.instrument.internal.DefaultLongTaskTimer;
import io.micrometer.core.instrument.internal.DefaultMeter;
import io.micrometer.core.instrument.push.PushMeterRegistry;
import io.micrometer.core.instrument.push.PushRegistryConfig;
import io.micrometer.core.instrument.util.NamedThreadFactory;
import org.jspecify.annotations.Nullable;

/**
 * A Micrometer registry that reports to Hastur once in each step, and on close. Tags
 * become labels, totals become counters that carry the increment since the last report,
 * and times are in seconds.
 * <p>
 * Recording sends nothing, and is as safe on an event loop as in any registry. The meters
 * are cumulative, so a late or skipped report loses no count.
 */
public final class HasturMeterRegistry extends PushMeterRegistry {

	private static final Duration MIN_STEP = Duration.ofMillis(10);

	private static final Duration MAX_STEP = Duration.ofDays(1);

	private final Hastur hastur;

	private final Duration step;

	private final MeterPublisher publisher;

	/**
	 * Creates a registry and starts its thread. Close it before the client.
	 * @param step the time between reports, from 10 ms to a day
	 * @throws IllegalArgumentException for any other step
	 */
	public HasturMeterRegistry(Hastur hastur, Duration step, Clock clock) {
		super(new Config(step), clock);
		this.hastur = hastur;
		this.step = step;
		this.publisher = new MeterPublisher(hastur);
		config().namingConvention(NamingConvention.dot);
		start(new NamedThreadFactory("hastur-meters"));
	}

	/** Returns how often reading a meter threw. Such a meter is left out of a report. */
	public long failures() {
		return this.publisher.failures();
	}

	@Override
	protected void publish() {
		this.publisher.publish(getMeters(), config().namingConvention());
	}

	/** Sends a last report, and waits for it within the client's time limit. */
	@Override
	public void close() {
		super.close();
		this.hastur.flush();
	}

	@Override
	protected Counter newCounter(Meter.Id id) {
		return new CumulativeCounter(id);
	}

	@Override
	@SuppressWarnings("NullAway") // A gauge of null reads as NaN.
	protected <T> Gauge newGauge(Meter.Id id, @Nullable T source, ToDoubleFunction<T> value) {
		return new DefaultGauge<>(id, source, value);
	}

	@Override
	protected Timer newTimer(Meter.Id id, DistributionStatisticConfig distribution, PauseDetector pauses) {
		Timer timer = new CumulativeTimer(id, this.clock, distribution, pauses, getBaseTimeUnit(), false);
		HistogramGauges.registerWithCommonFormat(timer, this);
		return timer;
	}

	@Override
	protected DistributionSummary newDistributionSummary(Meter.Id id, DistributionStatisticConfig distribution,
			double scale) {
		DistributionSummary summary = new CumulativeDistributionSummary(id, this.clock, distribution, scale, false);
		HistogramGauges.registerWithCommonFormat(summary, this);
		return summary;
	}

	@Override
	protected LongTaskTimer newLongTaskTimer(Meter.Id id, DistributionStatisticConfig distribution) {
		LongTaskTimer timer = new DefaultLongTaskTimer(id, this.clock, getBaseTimeUnit(), distribution, false);
		HistogramGauges.registerWithCommonFormat(timer, this);
		return timer;
	}

	@Override
	protected <T> FunctionCounter newFunctionCounter(Meter.Id id, T source, ToDoubleFunction<T> count) {
		return new CumulativeFunctionCounter<>(id, source, count);
	}

	@Override
	protected <T> FunctionTimer newFunctionTimer(Meter.Id id, T source, ToLongFunction<T> count,
			ToDoubleFunction<T> total, TimeUnit unit) {
		return new CumulativeFunctionTimer<>(id, source, count, total, unit, getBaseTimeUnit());
	}

	@Override
	protected Meter newMeter(Meter.Id id, Meter.Type type, Iterable<Measurement> measurements) {
		return new DefaultMeter(id, type, measurements);
	}

	@Override
	protected TimeUnit getBaseTimeUnit() {
		return TimeUnit.SECONDS;
	}

	@Override
	protected DistributionStatisticConfig defaultHistogramConfig() {
		return DistributionStatisticConfig.builder()
			.expiry(this.step)
			.build()
			.merge(DistributionStatisticConfig.DEFAULT);
	}

	private record Config(Duration step) implements PushRegistryConfig {

		Config {
			if (step.compareTo(MIN_STEP) < 0 || step.compareTo(MAX_STEP) > 0) {
				throw new IllegalArgumentException("The time between reports must be from 10ms to 1d");
			}
		}

		@Override
		public String prefix() {
			return "hastur";
		}

		@Override
		public @Nullable String get(String key) {
			return null;
		}

	}

}
