package dev.loopmonitor.loop.reactor;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

import dev.loopmonitor.loop.LoopMonitor;
import dev.loopmonitor.loop.snapshot.GroupSnapshot;
import dev.loopmonitor.loop.snapshot.Unwatched;
import dev.loopmonitor.loop.stall.Stall;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** A monitor, and no shared scheduler from another test. */
abstract class SchedulerFixture {

	static final Duration PATIENCE = Duration.ofSeconds(20);

	final LoopMonitor monitor = LoopMonitor.builder()
		.applicationPackages(List.of("shop"))
		.computingThreshold(Duration.ofSeconds(10))
		.build();

	private final List<Disposable> held = new ArrayList<>();

	@BeforeEach
	void endSharedSchedulers() {
		Schedulers.shutdownNow();
	}

	@AfterEach
	void close() {
		this.held.forEach(Disposable::dispose);
		Schedulers.shutdownNow();
		this.monitor.close();
		assertThat(this.monitor.snapshot().errors().values()).containsOnly(0L);
	}

	<T extends Disposable> T hold(T resource) {
		this.held.add(resource);
		return resource;
	}

	ReactorSchedulers watch() {
		ReactorSchedulers claim = ReactorSchedulers.claim().reportTo(this.monitor);
		this.held.add(claim::close);
		return claim;
	}

	static void run(Scheduler scheduler, Runnable task) {
		Mono.fromRunnable(task).subscribeOn(scheduler).block(PATIENCE);
	}

	static void touch(Scheduler scheduler) {
		run(scheduler, Thread::onSpinWait);
	}

	GroupSnapshot group(String name) {
		return this.monitor.snapshot()
			.groups()
			.stream()
			.filter((group) -> group.name().equals(name))
			.findAny()
			.orElseThrow(() -> new AssertionError("No group " + name));
	}

	List<String> unwatched() {
		return this.monitor.snapshot().unwatched().stream().map(Unwatched::name).toList();
	}

	Stall awaitStall(String method) {
		return await().atMost(PATIENCE)
			.until(() -> this.monitor.snapshot()
				.stalls()
				.stream()
				.filter((stall) -> !stall.open() && stall.frame() != null && stall.frame().contains(method))
				.findAny(), (found) -> found.isPresent())
			.orElseThrow();
	}

}
