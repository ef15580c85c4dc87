package dev.loopmonitor.hastur.bridge;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

import dev.loopmonitor.hastur.Hastur;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MockClock;
import io.micrometer.core.instrument.TimeGauge;
import io.micrometer.core.instrument.Timer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class HasturMeterRegistryTests {

	private final List<Map<String, Object>> messages = Collections.synchronizedList(new ArrayList<>());

	private final MockClock clock = new MockClock();

	/** A frozen clock is the worst case for timestamps. */
	private final Hastur hastur = Hastur.builder()
		.clock(Clock.fixed(Instant.parse("2024-03-05T07:08:09Z"), ZoneOffset.UTC))
		.queueMessages(100)
		.flushTimeout(Duration.ofSeconds(20))
		.deliverWith(this.messages::add)
		.build();

	private final HasturMeterRegistry registry = new HasturMeterRegistry(this.hastur, Duration.ofDays(1), this.clock);

	@AfterEach
	void close() {
		this.registry.close();
		this.hastur.close();
	}

	@Test
	void countersCarryIncrements() {
		Counter counter = this.registry.counter("orders");
		counter.increment(3);
		assertThat(report()).containsExactly("counter orders 3");
		assertThat(report()).isEmpty();
		counter.increment(0.5);
		assertThat(report()).containsExactly("counter orders 0.5");
	}

	@Test
	void aTotalThatFallsSendsNoNegativeIncrement() {
		AtomicLong total = new AtomicLong(10);
		FunctionCounter.builder("reads", total, AtomicLong::doubleValue).register(this.registry);
		assertThat(report()).containsExactly("counter reads 10");
		total.set(4);
		assertThat(report()).isEmpty();
		total.set(6);
		assertThat(report()).containsExactly("counter reads 2");
	}

	@Test
	void aRemovedCounterSendsItsRestAndANewOneStartsAtZero() {
		Counter counter = this.registry.counter("orders");
		counter.increment(5);
		report();
		counter.increment(2);
		this.registry.remove(counter);
		this.registry.counter("orders").increment(1);
		assertThat(report()).containsExactlyInAnyOrder("counter orders 2", "counter orders 1");
		assertThat(report()).isEmpty();
	}

	@Test
	void everyKindOfMeterHasItsMessagesInSeconds() {
		Timer.builder("t")
			.serviceLevelObjectives(Duration.ofSeconds(1))
			.register(this.registry)
			.record(Duration.ofMillis(250));
		this.registry.summary("s").record(7);
		this.registry.more().longTaskTimer("l").start();
		this.clock.add(Duration.ofSeconds(2));
		Gauge.builder("g", () -> 1.5).register(this.registry);
		TimeGauge.builder("tg", () -> 500, TimeUnit.MILLISECONDS).register(this.registry);
		FunctionTimer.builder("f", this, (self) -> 4, (self) -> 1500, TimeUnit.MILLISECONDS).register(this.registry);
		assertThat(report()).containsExactlyInAnyOrder("counter t.count 1", "counter t.sum 0.25", "gauge t.max 0.25",
				"gauge t.histogram 1", "counter s.count 1", "counter s.sum 7", "gauge s.max 7", "gauge l.active 1",
				"gauge l.duration 2", "gauge l.max 2", "gauge g 1.5", "gauge tg 0.5", "counter f.count 4",
				"counter f.sum 1.5");
	}

	@Test
	void unknownValuesAndBrokenMetersAreLeftOut() {
		Gauge.builder("nan", () -> Double.NaN).register(this.registry);
		FunctionCounter.builder("broken", this, (self) -> {
			throw new IllegalStateException("planted");
		}).register(this.registry);
		this.registry.counter("fine").increment();
		assertThat(report()).containsExactly("counter fine 1");
		assertThat(this.registry.failures()).isEqualTo(1);
	}

	@Test
	void seriesOfOneNameNeitherShareATimestampNorOverflowTheQueue() {
		for (int i = 0; i < 500; i++) {
			Gauge.builder("level", () -> 1).tag("vat", "v" + i).register(this.registry);
		}
		this.registry.publish();
		this.registry.close();
		assertThat(this.messages).hasSize(1000)
			.extracting((message) -> message.get("timestamp"))
			.doesNotHaveDuplicates();
		assertThat(this.messages.stream().map((message) -> ((Map<?, ?>) message.get("labels")).get("vat")).distinct())
			.hasSize(500);
	}

	private List<String> report() {
		this.messages.clear();
		this.registry.publish();
		assertThat(this.hastur.flush()).isTrue();
		return this.messages.stream()
			.map((message) -> message.get("type") + " " + message.get("name") + " " + message.get("value"))
			.toList();
	}

}
