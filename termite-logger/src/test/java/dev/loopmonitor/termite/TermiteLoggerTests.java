package dev.loopmonitor.termite;

import java.io.ByteArrayOutputStream;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Stream;

import com.sun.management.ThreadMXBean;
import dev.loopmonitor.ecology.Ecology;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.awaitility.Awaitility.await;

class TermiteLoggerTests {

	private final ByteArrayOutputStream out = new ByteArrayOutputStream();

	private final ByteArrayOutputStream err = new ByteArrayOutputStream();

	private final TermiteLogger logger = Loggers.to(SinkSettings.of("stdout").withData())
		.console(this.out, this.err, false)
		.build();

	@AfterEach
	void close() {
		this.logger.close();
	}

	@Test
	void everyShorthandLogsAtItsLevel() throws ReflectiveOperationException {
		List<Object> seen = new ArrayList<>();
		LevelLogger recorder = new LevelLogger() {
			@Override
			public boolean isEnabled(Level level) {
				return seen.add(level);
			}

			@Override
			public void log(Level level, Object message, Object data, Throwable thrown) {
				seen.add(level);
				Stream.of(message, data, thrown).filter((part) -> part != null).forEach(seen::add);
			}
		};
		Map<Class<?>, Object> samples = Map.of(Object.class, "text", Map.class, Map.of("k", 1), Throwable.class,
				new Exception(), Supplier.class, (Supplier<?>) () -> "late");
		int checked = 0;
		for (Method method : LevelLogger.class.getDeclaredMethods()) {
			String name = method.getName().replaceAll("^is|Enabled$", "").toUpperCase(Locale.ROOT);
			if (method.isDefault() && !name.equals("LOG")) {
				List<Object> arguments = List.of(method.getParameterTypes()).stream().map(samples::get).toList();
				seen.clear();
				method.invoke(recorder, arguments.toArray());
				assertThat(seen.remove(0)).as(method.toString()).isEqualTo(Level.valueOf(name));
				assertThat(seen).as(method.toString()).isEqualTo(arguments);
				checked++;
			}
		}
		assertThat(checked).isEqualTo(42);
	}

	@Test
	void anExceptionInThePlaceOfDataIsLoggedWithItsTrace() {
		Exception failure = new IllegalStateException("jammed");
		this.logger.error("failed", failure);
		String expected = written();
		assertThat(expected).startsWith("failed").contains("IllegalStateException: jammed", "\tat ");
		this.logger.log(Level.ERROR, "failed", failure);
		this.logger.log(Level.ERROR, () -> "failed", failure);
		assertThat(written()).isEqualTo(expected.repeat(3));
		assertThat(this.logger.dropped() + this.logger.errors()).isZero();
	}

	@Test
	void buildingStartsTheThreadsThatDiagnosticsNeed() {
		Set<Thread> before = Thread.getAllStackTraces().keySet();
		TermiteLogger built = Loggers.to(SinkSettings.of("stdout")).console(this.out, this.err, false).build();
		List<Thread> started = Thread.getAllStackTraces()
			.keySet()
			.stream()
			.filter((thread) -> !before.contains(thread) && thread.getName().startsWith("termite-"))
			.toList();
		try (built) {
			assertThat(started).map(Thread::getName)
				.containsExactlyInAnyOrder("termite-writer stdout", "termite-writer diagnostics",
						"termite-writer diagnostics on stderr");
			await().until(() -> started.stream().allMatch((thread) -> thread.getState() == Thread.State.WAITING));
		}
		assertThat(started).map(Thread::getState).containsOnly(Thread.State.TERMINATED);
	}

	@Test
	void dataIsCopiedAtTheCall() {
		List<Integer> vats = new ArrayList<>(List.of(1));
		StringBuilder message = new StringBuilder("filled");
		this.logger.info(message, Map.of("vats", vats));
		vats.add(2);
		message.append(" again");
		assertThat(written()).isEqualTo("filled {\"vats\":[1]}\n");
	}

	@Test
	void eachTimeHasSixDigitsAfterThePoint() {
		for (String fraction : List.of("000000", "000001", "000010", "099999", "100000", "999999")) {
			Instant time = Instant.parse("2024-03-05T07:08:09." + fraction + "Z");
			try (TermiteLogger timed = Loggers.to(SinkSettings.of("stdout").withPrefix())
				.clock(Clock.fixed(time, ZoneOffset.UTC))
				.console(this.out, this.err, false)
				.build()) {
				timed.info("tick");
			}
			assertThat(written()).contains(":09." + fraction + " #");
		}
	}

	@Test
	void aThrowableBringsItsTraceAndCause() {
		Exception thrown = new IllegalStateException("outer", new ArithmeticException("inner"));
		this.logger.error("failed", thrown);
		this.logger.error(thrown);
		assertThat(written()).startsWith("failed\njava.lang.IllegalStateException: outer\n\tat ")
			.contains("Caused by: java.lang.ArithmeticException: inner",
					"{}\njava.lang.IllegalStateException: outer\n\tat ");
	}

	@Test
	void argumentsThatThrowDoNotReachTheCaller() {
		Object hostile = new Object() {
			@Override
			public String toString() {
				throw new IllegalStateException();
			}
		};
		Map<String, Object> cyclic = new HashMap<>();
		cyclic.put("self", cyclic);
		this.logger.info(hostile, Map.of("k", hostile));
		this.logger.info(hostile::toString, cyclic);
		this.logger.info((Object) null, Map.of("n", Double.NaN));
		assertThat(written()).isEqualTo("""
				[unreadable message: java.lang.IllegalStateException] {"k":"[unreadable]"}
				[unreadable message: java.lang.IllegalStateException] {"self":"[cyclic]"}
				 {"n":"NaN"}
				""");
		assertThat(this.logger.errors()).isEqualTo(4);
	}

	@Test
	void numbersAreSpelledAsInRuby() {
		this.logger.info("n", Map.of("n", List.of(1e7, 1e15, 1e16, 0.0001, 0.00001, 2.5f, Long.MAX_VALUE)));
		assertThat(written())
			.isEqualTo("n {\"n\":[10000000.0,1000000000000000.0,1.0e+16,0.0001,1.0e-05,2.5,9223372036854775807]}\n");
	}

	@Test
	void aDisabledLevelBuildsAndAllocatesNothing() {
		AtomicInteger built = new AtomicInteger();
		Supplier<Integer> message = built::incrementAndGet;
		Map<String, Object> data = Map.of("k", "v");
		ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
		this.logger.setLevel(Level.INFO);
		this.logger.debug(message, data);
		long before = threads.getCurrentThreadAllocatedBytes();
		for (int i = 0; i < 100_000; i++) {
			this.logger.debug(message, data);
		}
		assertThat(threads.getCurrentThreadAllocatedBytes() - before).as("bytes for 100,000 calls").isLessThan(10_000);
		assertThat(built).hasValue(0);
	}

	@Test
	void silenceAffectsOnlyItsOwnBlock() {
		this.logger.silence(() -> {
			this.logger.warn("hidden");
			CompletableFuture.runAsync(() -> this.logger.warn("elsewhere"), (task) -> new Thread(task).start()).join();
			this.logger.silence(Level.DEBUG, () -> this.logger.debug("nested"));
			assertThat(this.logger.getLevel()).isEqualTo(Level.ERROR);
		});
		assertThatIllegalStateException().isThrownBy(() -> this.logger.silence(() -> {
			throw new IllegalStateException();
		}));
		this.logger.debug("after");
		assertThat(written()).isEqualTo("elsewhere {}\nnested {}\nafter {}\n");
		assertThat(this.logger.silenceAndGet(Level.FATAL, this.logger::isErrorEnabled)).isFalse();
	}

	@Test
	void consoleLevelsCanBeChanged() {
		try (TermiteLogger flat = TermiteLogger.builder()
			.ecology(Ecology.builder().variables(Map.of()).program("shop").read())
			.defaultToSlf4j()
			.option("stdout_level", "warn")
			.console(this.out, this.err, false)
			.build()) {
			flat.setLevel(Level.DEBUG);
			flat.info("hidden");
			flat.setStdoutLevel(Level.DEBUG);
			flat.setStderrLevel(Level.WARN);
			flat.debug("low");
			flat.warn("high");
			assertThat(List.of(flat.getStdoutLevel(), flat.getStderrLevel())).containsExactly(Level.DEBUG, Level.WARN);
		}
		assertThat(written()).isEqualTo("low\n");
		assertThat(this.err.toString(StandardCharsets.UTF_8)).isEqualTo("high\n");
	}

	@Test
	void anUncaughtExceptionIsLoggedMessageFirst() throws InterruptedException {
		this.logger.setLevel(Level.WARN);
		this.logger.startThread(() -> {
			throw new IllegalStateException("burst");
		}).join();
		assertThat(written())
			.startsWith("Exception in thread: burst {}\nBacktrace:\njava.lang.IllegalStateException: burst\n\tat ");
	}

	@Test
	void aChainedLoggerAppliesItsOwnLevelAndFields() {
		try (TermiteLogger first = Loggers.to().fields(Map.of("a", 1)).build();
				TermiteLogger second = Loggers.to().level(Level.WARN).fields(Map.of("b", 2)).build()) {
			first.addLogger(second);
			second.addLogger(this.logger);
			first.info("hidden");
			first.warn("shown", Map.of("c", 3));
			assertThat(written()).isEqualTo("shown {\"b\":2,\"a\":1,\"c\":3}\n");
			assertThatIllegalArgumentException().isThrownBy(() -> this.logger.addLogger(first.withComponent("view")));
		}
	}

	@Test
	void anAppendableGetsEachLine() {
		StringBuilder plain = new StringBuilder();
		StringBuilder full = new StringBuilder();
		this.logger.addLogger(plain);
		this.logger.addLogger(full, true, true);
		this.logger.warn("tick", Map.of("vat", 7));
		Loggers.flush(this.logger);
		assertThat(plain).hasToString("tick\n");
		assertThat(full)
			.hasToString("W, [2024-03-05T07:08:09.000321 #" + Loggers.PID + "]  WARN -- : tick {\"vat\":7}\n");
	}

	@Test
	void closingAViewLeavesTheLoggerOpen() {
		this.logger.withComponent("pump").close();
		this.logger.info("tick");
		assertThat(written()).isEqualTo("tick {}\n");
	}

	@Test
	void eventsAfterClosingAreCountedInTheMeters() {
		SimpleMeterRegistry registry = new SimpleMeterRegistry();
		new TermiteMetrics(this.logger).bindTo(registry);
		this.logger.close();
		this.logger.info("late");
		assertThat(registry.get("loopmonitor.dropped").tag("what", "termite").functionCounter().count()).isEqualTo(1);
		assertThat(this.out.size()).isZero();
	}

	private String written() {
		Loggers.flush(this.logger);
		return this.out.toString(StandardCharsets.UTF_8);
	}

}
