package dev.loopmonitor.hastur;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.loopmonitor.support.AsyncQueue;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.slf4j.Logger;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.test.StepVerifier;
import tools.jackson.core.JsonGenerator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

class TimingTests {

	private final ManualClock clock = new ManualClock();

	private final List<Map<String, Object>> messages = new CopyOnWriteArrayList<>();

	@AutoClose
	private final Hastur hastur = Hastur.builder().clock(this.clock).deliverWith(this.messages::add).build();

	@Test
	void aBlockIsStampedAtItsStartAndPassesOnWhatItThrows() {
		long start = Timestamps.micros(this.clock.instant());
		this.hastur.time("done", () -> this.clock.advance(Duration.ofHours(1)));
		assertThatIOException().isThrownBy(() -> this.hastur.time("failed", () -> {
			throw new IOException("planted");
		}));
		assertThat(sent()).singleElement()
			.satisfies(
					(message) -> assertThat(message).containsEntry("name", "done").containsEntry("timestamp", start));
	}

	@Test
	void aMonoIsMeasuredFromEachSubscription() throws InterruptedException {
		Mono<Long> timed = this.hastur.with("k", "v").reactive().time("m", Mono.delay(Duration.ofMillis(30)));
		Thread.sleep(100);
		assertThat(sent()).isEmpty();
		for (int i = 0; i < 2; i++) {
			this.clock.advance(Duration.ofHours(1));
			long before = System.nanoTime();
			assertThat(timed.block()).isZero();
			double most = (System.nanoTime() - before) / 1e9;
			assertThat(sent()).hasSize(i + 1);
			Map<String, Object> message = this.messages.get(i);
			assertThat((Double) message.get("value")).isBetween(0.03, most);
			assertThat(message).containsEntry("timestamp", Timestamps.micros(this.clock.instant()));
			assertThat(message.get("labels").toString()).contains("k=v");
		}
	}

	@Test
	void aFluxIsMeasuredUntilItCompletes() {
		Flux<Integer> source = Flux.just(1, 2, 3).delayElements(Duration.ofMillis(10));
		StepVerifier.create(this.hastur.reactive().time("f", source)).expectNext(1, 2, 3).verifyComplete();
		assertThat(sent()).singleElement()
			.satisfies((message) -> assertThat((Double) message.get("value")).isGreaterThanOrEqualTo(0.03));
	}

	@Test
	void anEmptyMonoCountsButErrorsAndCancellationsDoNot() {
		ReactiveTiming timing = this.hastur.reactive();
		StepVerifier.create(timing.time("empty", Mono.empty())).verifyComplete();
		StepVerifier.create(timing.time("error", Mono.error(new IOException()))).verifyError(IOException.class);
		StepVerifier.create(timing.time("error", Flux.error(new IOException()))).verifyError(IOException.class);
		StepVerifier.create(timing.time("cancelled", Mono.never())).thenCancel().verify();
		StepVerifier.create(timing.time("cancelled", Flux.never())).thenCancel().verify();
		assertThat(sent()).extracting((message) -> message.get("name")).containsExactly("empty");
	}

	@Test
	void theClientRunsAndCanBeReflectedOnWithoutReactorLoopTimingOrTermite() throws Exception {
		URL[] path = Stream.of(Hastur.class, AsyncQueue.class, Logger.class, JsonGenerator.class, JsonValue.class)
			.map((type) -> type.getProtectionDomain().getCodeSource().getLocation())
			.toArray(URL[]::new);
		try (Agent agent = new Agent();
				URLClassLoader loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
			Class<?> type = loader.loadClass(Hastur.class.getName());
			assertThat(type.getDeclaredMethods()).isNotEmpty();
			assertThat(type.getSuperclass().getDeclaredMethods()).isNotEmpty();
			Object builder = type.getMethod("builder").invoke(null);
			builder.getClass().getMethod("port", int.class).invoke(builder, agent.port());
			try (AutoCloseable client = (AutoCloseable) builder.getClass().getMethod("build").invoke(builder)) {
				type.getMethod("counter", String.class).invoke(client, "a");
				assertThat(agent.next().get("name").asString()).isEqualTo("a");
			}
		}
	}

	private List<Map<String, Object>> sent() {
		assertThat(this.hastur.flush(Duration.ofSeconds(20))).isTrue();
		return this.messages;
	}

}
