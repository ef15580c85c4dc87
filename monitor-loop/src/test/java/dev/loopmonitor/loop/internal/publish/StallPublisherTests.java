package dev.loopmonitor.loop.internal.publish;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;

import dev.loopmonitor.loop.Stalls;
import dev.loopmonitor.loop.internal.dispatch.Fault;
import dev.loopmonitor.loop.internal.dispatch.MonitorLog;
import dev.loopmonitor.loop.internal.registry.GroupRegistry;
import dev.loopmonitor.loop.internal.registry.WatchedGroup;
import dev.loopmonitor.loop.source.GroupKind;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.RouteTime;
import dev.loopmonitor.loop.stall.Stall;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import static org.assertj.core.api.Assertions.assertThat;

class StallPublisherTests {

	private static final long MILLI = 1_000_000;

	private final MonitorLog log = new MonitorLog(Runnable::run);

	private final WatchedGroup group = new GroupRegistry(() -> 0, MILLI, this.log.health()).probed("shop",
			GroupKind.EVENT_LOOP);

	private StallPublisher publisher = publisher(null);

	private long sequence;

	private StallPublisher publisher(Path evidenceFile) {
		return new StallPublisher(() -> 50 * MILLI, Set.of("a", "b"), evidenceFile, () -> 0, Runnable::run, this.log);
	}

	private void close(int times, String loop, String culprit, Cause cause, long millis) {
		for (int i = 0; i < times; i++) {
			this.publisher.closed(this.group,
					Stalls.found(new Stall(++this.sequence, "shop", loop, Instant.EPOCH, Duration.ofMillis(millis),
							false, cause, null, culprit, "shop.Shop.run", null, "GET /" + i % 2, null, List.of(), 0)));
		}
	}

	private List<String> culprits() {
		this.publisher.flush();
		return this.publisher.history()
			.read()
			.culprits()
			.stream()
			.map((culprit) -> culprit.id() + " " + culprit.count() + " " + culprit.total().toMillis() + ", estimated "
					+ culprit.estimatedCount() + " " + culprit.estimatedTime().toMillis())
			.toList();
	}

	private List<Long> meteredMillis() {
		return this.publisher.culpritTotals().named().stream().map((series) -> series.nanos() / MILLI).toList();
	}

	@Test
	void stallsWithoutAStackAreSharedOutLikeThoseWithOne() {
		close(100, "other", null, Cause.WAITING, 100);
		close(6, "one", "a", Cause.WAITING, 100);
		close(2, "one", "b", Cause.WAITING, 100);
		assertThat(culprits()).containsExactly("a 81 8100, estimated 75 7500", "b 27 2700, estimated 25 2500");
		assertThat(meteredMillis()).containsExactly(8100L, 2700L);
	}

	@Test
	void flushDeliversWhatNoThreadWasThereFor() {
		AtomicBoolean outOfThreads = new AtomicBoolean(true);
		Executor executor = (task) -> {
			if (outOfThreads.get()) {
				throw new OutOfMemoryError("unable to create native thread");
			}
			task.run();
		};
		this.publisher = new StallPublisher(() -> 50 * MILLI, Set.of(), null, () -> 0, executor,
				new MonitorLog(executor));
		Set<String> heard = new HashSet<>();
		this.publisher.closed().subscribe((stall) -> heard.add("stall"));
		this.publisher.notices().subscribe((notice) -> heard.add("notice"));
		this.publisher.changes().subscribe((change) -> heard.add("change"));
		close(1, "one", "a", Cause.WAITING, 2000);
		assertThat(heard).isEmpty();
		assertThat(this.publisher.isIdle()).isFalse();
		outOfThreads.set(false);
		this.publisher.flush();
		assertThat(heard).containsExactlyInAnyOrder("stall", "notice", "change");
		assertThat(this.publisher.isIdle()).isTrue();
	}

	@Test
	void theSameLoopsStallsSayMore() {
		close(3, "one", "a", Cause.IO, 100);
		close(3, "two", "b", Cause.IO, 100);
		close(10, "one", null, Cause.IO, 100);
		assertThat(culprits()).containsExactly("a 13 1300, estimated 10 1000", "b 3 300, estimated 0 0");
	}

	@Test
	void unlikeStallsAndTooFewGiveNoEstimate() {
		close(3, "one", "a", Cause.IO, 100);
		close(2, "one", "b", Cause.LOCK, 100);
		close(1, "one", null, Cause.CPU, 100);
		close(1, "one", null, Cause.IO, 900);
		close(1, "one", null, Cause.LOCK, 100);
		assertThat(culprits()).containsExactly("a 3 300, estimated 0 0", "b 2 200, estimated 0 0");
	}

	@Test
	void culpritHasEachOfItsRoutesWithItsTime() {
		close(3, "one", "a", Cause.IO, 100);
		assertThat(this.publisher.history().read().culprits().get(0).routes()).containsExactly(
				new RouteTime("GET /0", Duration.ofMillis(200)), new RouteTime("GET /1", Duration.ofMillis(100)));
	}

	@Test
	void longOpenStallReachesTheMetersOnce() {
		this.publisher.open(Stalls.found(Stalls.of(1, "a", Cause.CPU, 250, true)));
		this.publisher.open(Stalls.found(Stalls.of(1, "b", Cause.IO, 2000, true)));
		assertThat(meteredMillis()).containsExactly(2000L);
		this.publisher.closed(this.group, Stalls.found(Stalls.of(1, "b", Cause.IO, 3000, false)));
		assertThat(meteredMillis()).containsExactly(3000L);
	}

	@Test
	void evidenceFileHoldsLongOpenStallsOnly(@TempDir Path folder) throws IOException {
		Path file = Files.writeString(folder.resolve("termination-log"), "the last process's report");
		this.publisher = publisher(file);
		this.publisher.open(Stalls.found(Stalls.of(1, "a", Cause.IO, 900, true)));
		this.publisher.flush();
		assertThat(file).hasContent("the last process's report");
		for (int i = 1; i <= 100; i++) {
			this.publisher.open(Stalls.found(Stalls.of(i, "a", Cause.IO, 9000 - i, true)));
		}
		this.publisher.flush();
		assertThat(file).hasSize(4096).content().startsWith(Stalls.of(1, "a", Cause.IO, 8999, true).report());
		for (int i = 1; i <= 100; i++) {
			this.publisher.closed(this.group, Stalls.found(Stalls.of(i, "a", Cause.IO, 9000, false)));
		}
		assertThat(file).isEmptyFile();
	}

	@Test
	void evidenceFileThatCannotBeWrittenIsCounted(@TempDir Path folder) {
		this.publisher = publisher(folder);
		this.publisher.open(Stalls.found(Stalls.of(1, "a", Cause.IO, 2000, true)));
		this.publisher.flush();
		assertThat(this.log.health().count(Fault.EVIDENCE_FILE)).isOne();
	}

}
