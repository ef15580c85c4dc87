package dev.loopmonitor.loop.internal.publish;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

import dev.loopmonitor.loop.Stalls;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.LockOwner;
import dev.loopmonitor.loop.stall.Stall;
import dev.loopmonitor.loop.stall.StallNotice;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class NoticeLimiterTests {

	private static final long WINDOW = NoticeLimiter.WINDOW_NANOS;

	private final List<StallNotice> notices = new ArrayList<>();

	private final NoticeLimiter limiter = new NoticeLimiter(() -> 50_000_000, Set.of("muted"), 0, this.notices::add);

	@Test
	void longStallIsLoggedAtGrowingIntervalsAndAtItsEnd() {
		for (long age = 60; age < 40_000; age += 25) {
			this.limiter.open(Stalls.of(1, "a", Cause.IO, age, true), 0);
		}
		this.limiter.closed(Stalls.of(1, "a", Cause.IO, 40_000, false), 0);
		assertThat(this.notices).extracting((notice) -> notice.message().lines().findFirst().get())
			.containsExactly(
					"Event loop shop-1 has been stalled for 210 ms (io) at shop.Shop.run(Shop.java:210) [culprit a]",
					"Event loop shop-1 has been stalled for 10010 ms (io) at shop.Shop.run(Shop.java:10010) [culprit a]",
					"Event loop shop-1 has been stalled for 30035 ms (io) at shop.Shop.run(Shop.java:30035) [culprit a]",
					"Event loop shop-1 was stalled for 40000 ms (io) at shop.Shop.run(Shop.java:40000) [culprit a]");
		assertThat(this.notices.get(0).message()).contains("Advice: " + Cause.IO.advice());
	}

	@Test
	void repeatsAreSummarisedAndHideNoOtherCulprit() {
		for (int i = 0; i < 100; i++) {
			this.limiter.closed(Stalls.closed("a", Cause.CPU, 100 + i), i);
		}
		this.limiter.closed(Stalls.closed("b", Cause.CPU, 60), 100);
		this.limiter.summarise(WINDOW - 1);
		assertThat(this.notices).hasSize(2);
		this.limiter.summarise(WINDOW);
		assertThat(this.notices.get(2).message()).startsWith("99 more stalls of this kind took 14850 ms")
			.contains("199 ms");
		this.limiter.summarise(2 * WINDOW);
		this.limiter.closed(Stalls.closed("a", Cause.CPU, 60), 2 * WINDOW);
		assertThat(this.notices).extracting(StallNotice::repeats).containsExactly(0L, 0L, 99L, 0L);
	}

	@Test
	void repeatThatDoesNotEndIsLoggedAnyway() {
		this.limiter.closed(Stalls.closed("a", Cause.LOCK, 60), 0);
		this.limiter.open(Stalls.of(-1, "a", Cause.LOCK, 5_000, true), 0);
		assertThat(this.notices).hasSize(1);
		this.limiter.open(Stalls.of(-1, "a", Cause.LOCK, 11_000, true), 0);
		assertThat(this.notices).hasSize(2);
	}

	@Test
	void mutedCulpritAndWarmUpAreSilent() {
		this.limiter.open(Stalls.of(-1, "muted", Cause.CPU, 60_000, true), 0);
		this.limiter.closed(Stalls.closed("muted", Cause.CPU, 60), 0);
		for (int i = 0; i < 30; i++) {
			this.limiter.closed(Stalls.closed("a", Cause.CLASS_LOADING, 300), WINDOW);
		}
		this.limiter.summariseAll(WINDOW);
		assertThat(this.notices).isEmpty();
		this.limiter.closed(Stalls.closed("a", Cause.CLASS_LOADING, 300), 3 * WINDOW);
		assertThat(this.notices).hasSize(1);
	}

	@Test
	void blamelessStallIsNoWarning() {
		this.limiter.closed(Stalls.closed(null, Cause.GC, 300), 0);
		assertThat(this.notices).extracting(StallNotice::isWarning).containsExactly(false);
	}

	@Test
	void nameCannotForgeALine() {
		Stall stall = new Stall(1, "g", "a\nERROR forged", Instant.EPOCH, Duration.ofSeconds(1), false, Cause.LOCK,
				null, null, null, null, null, new LockOwner("b\r\nERROR\u001b[2J", List.of(), false), List.of(), 0);
		assertThat(stall.report().lines()).noneMatch((line) -> line.startsWith("ERROR") || line.contains("\u001b"));
	}

	@Test
	void openStallIsLoggedAgainWhenItsVerdictChanges() {
		for (long age = 60; age < 5_000; age += 25) {
			this.limiter.open(
					(age < 500) ? Stalls.of(1, "a", Cause.CPU, age, true) : Stalls.of(1, "b", Cause.IO, age, true), 0);
		}
		assertThat(this.notices).extracting((notice) -> notice.stall().cause()).containsExactly(Cause.CPU, Cause.IO);
	}

	@Test
	void verdictThatFlapsIsLoggedEverMoreSeldom() {
		for (long age = 60; age < 60_000; age += 25) {
			this.limiter.open(Stalls.of(1, "a" + age % 2, Cause.IO, age, true), 0);
		}
		assertThat(this.notices).hasSizeBetween(5, 15);
	}

}
