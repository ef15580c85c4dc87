package dev.loopmonitor.loop.internal.sampling;

import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;

import dev.loopmonitor.loop.internal.dispatch.Drop;
import dev.loopmonitor.loop.internal.dispatch.MonitorLog;
import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.internal.jvm.Diagnostics;
import dev.loopmonitor.loop.internal.jvm.ThreadStatus;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class LateStackTests {

	private final MonitorLog log = new MonitorLog(Runnable::run);

	@Test
	void usesAStackThatCameAtOnce() {
		assertThat(stacksAfterComputingFor(Duration.ofMillis(1))).hasSize(1);
		assertThat(this.log.health().count(Drop.SAMPLES)).isZero();
	}

	@Test
	void dropsAStackThatWaitedForTheEndOfACountedLoop() {
		assertThat(stacksAfterComputingFor(Duration.ofMillis(300))).isEmpty();
		assertThat(this.log.health().count(Drop.SAMPLES)).isOne();
	}

	private List<StackTraceElement[]> stacksAfterComputingFor(Duration time) {
		AtomicLong cpu = new AtomicLong();
		Diagnostics diagnostics = (Diagnostics) Proxy.newProxyInstance(getClass().getClassLoader(),
				new Class<?>[] { Diagnostics.class }, (proxy, method, arguments) -> switch (method.getName()) {
					case "cpuNanos" -> cpu.addAndGet(time.toNanos());
					case "status" -> ThreadStatus.of(Activity.RUNNABLE);
					case "hasLoopsWithoutSafepoints" -> true;
					default -> throw new UnsupportedOperationException(method.getName());
				});
		CompletableFuture<Void> started = new CompletableFuture<>();
		CompletableFuture<Void> sampled = new CompletableFuture<>();
		Thread loop = new Thread(() -> {
			started.complete(null);
			sampled.join();
		});
		loop.start();
		started.join();
		List<StackTraceElement[]> stacks = new ArrayList<>();
		StackSampler sampler = new StackSampler(true, new SampleBudget(() -> 0), diagnostics, Runnable::run, this.log);
		sampler.sample(loop, true, SampleBudget.Need.NEW_LOOP, () -> true, stacks::add);
		sampler.beginRound(Map.of());
		sampled.complete(null);
		return stacks;
	}

}
