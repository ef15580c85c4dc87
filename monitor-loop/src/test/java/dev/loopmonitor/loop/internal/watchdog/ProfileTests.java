package dev.loopmonitor.loop.internal.watchdog;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;

import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.internal.jvm.ThreadStatus;
import dev.loopmonitor.loop.profile.Hotspot;
import dev.loopmonitor.loop.profile.Profile;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.RouteTime;
import dev.loopmonitor.loop.stall.Stall;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import shop.Shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

/** The profile of a scripted loop, whose true times are known. */
class ProfileTests {

	private final ScriptedWatchdog script = new ScriptedWatchdog(true);

	private final Random random = new Random(7);

	private void span(Consumer<Runnable> method, long millis, Activity activity) {
		this.script.loop.next();
		method.accept(() -> this.script.pass(millis, (activity == Activity.COMPUTING) ? 1 : 0,
				(activity == Activity.COMPUTING) ? Activity.RUNNABLE : activity));
		this.script.loop.idle();
	}

	private void idle(long millis) {
		this.script.block(millis, Activity.IO);
	}

	private static double seconds(Duration time) {
		return time.toNanos() / 1e9;
	}

	@ParameterizedTest
	@CsvSource({ "1, IO", "3, IO", "20, IO", "3, WAITING", "3, LOCK", "3, COMPUTING" })
	void periodicCallThatTakesATenthOfALoopComesFirstWithItsTime(int millis, Activity activity) {
		for (int time = 0; time < 60_000; time += 10 * millis) {
			span(Shop::checkout, millis, activity);
			idle(9L * millis);
		}
		Profile profile = this.script.profile();
		assertThat(profile.hotspots()).singleElement().satisfies((hotspot) -> {
			assertThat(hotspot.frame()).contains("Shop.checkout");
			assertThat(hotspot.cause()).isEqualTo(activity.cause());
			assertThat(hotspot.routes()).extracting(RouteTime::route).containsExactly("POST /checkout");
			assertThat(seconds(hotspot.time())).isCloseTo(6, withinPercentage(10));
		});
		assertThat(seconds(profile.blocked())).isCloseTo(activity.isBlocked() ? 6 : 0, within(0.15));
		assertThat(this.script.slot().blockedNanos()).isEqualTo(profile.blocked().toNanos());
		assertThat(this.script.closed).isEmpty();
	}

	@Test
	void threeFaultsAreRankedWithoutBiasAndTheMarginsMostlyHoldTheTruth() {
		double[] truth = { 14.4, 7.2, 3.6 };
		double[] sums = new double[3];
		int held = 0;
		for (int run = 0; run < 10; run++) {
			idle(130_000);
			for (int i = 0; i < 1200; i++) {
				span(Shop::price, 12, Activity.IO);
				idle(this.random.nextInt(20));
				span(Shop::reserve, 6, Activity.COMPUTING);
				span(Shop::checkout, 3, Activity.WAITING);
				idle(this.random.nextInt(40));
			}
			List<Hotspot> hotspots = this.script.profile().hotspots();
			assertThat(hotspots).extracting(Hotspot::cause).containsExactly(Cause.IO, Cause.CPU, Cause.WAITING);
			for (int i = 0; i < 3; i++) {
				sums[i] += seconds(hotspots.get(i).time());
				held += (Math.abs(seconds(hotspots.get(i).time()) - truth[i]) <= seconds(hotspots.get(i).margin())) ? 1
						: 0;
				assertThat(seconds(hotspots.get(i).margin())).isLessThan(2.5);
			}
		}
		assertThat(held).isGreaterThanOrEqualTo(27);
		for (int i = 0; i < 3; i++) {
			assertThat(sums[i] / 10).isCloseTo(truth[i], withinPercentage(10));
		}
	}

	@Test
	void stallIsInTheHotSpotWithItsCulpritsId() {
		Stall stall = this.script.stall(() -> Shop.price(() -> this.script.block(3000, Activity.IO)));
		assertThat(this.script.profile().hotspots()).singleElement().satisfies((hotspot) -> {
			assertThat(hotspot.id()).isEqualTo(stall.culprit());
			assertThat(seconds(hotspot.time())).isCloseTo(3, withinPercentage(5));
		});
	}

	@Test
	void waitingForACpuCollectionsAndStolenTimeAreNotBlocked() {
		this.script.stolenPerCpu = 0.5;
		for (int i = 0; i < 300; i++) {
			this.script.loop.next();
			Shop.price(() -> {
				this.script.pass(20, 0.5, Activity.RUNNABLE);
				this.script.collect(10);
				this.script.block(5, Activity.UNKNOWN);
			});
			this.script.sleep();
		}
		Profile profile = this.script.profile();
		assertThat(seconds(profile.blocked())).isLessThan(0.1);
		assertThat(seconds(profile.gc())).isCloseTo(3, withinPercentage(5));
		assertThat(seconds(profile.computing())).isCloseTo(3, withinPercentage(5));
		assertThat(profile.hotspots()).extracting(Hotspot::cause).containsExactly(Cause.CPU);
	}

	@Test
	void waitingToAllocateIsCollection() {
		for (int i = 0; i < 300; i++) {
			span(Shop::price, 40, Activity.GC);
			idle(1);
		}
		Profile profile = this.script.profile();
		assertThat(seconds(profile.blocked())).isLessThan(0.1);
		assertThat(profile.hotspots()).isEmpty();
	}

	@Test
	void timeThatNoLookSawStaysUnattributed() {
		for (int i = 0; i < 100; i++) {
			span(Shop::price, 400, Activity.UNKNOWN);
			span(Shop::reserve, 10, Activity.IO);
		}
		Profile profile = this.script.profile();
		assertThat(seconds(profile.unattributed())).isGreaterThan(34);
	}

	@Test
	void newLoopHasNoBlockedTimeBeforeTheWatchdogHasSeenIt() {
		this.script.groups.recorders("new").newWriter("new-1", "test");
		assertThat(this.script.groups.all().get(1).loops()).singleElement()
			.satisfies((slot) -> assertThat(slot.blockedNanos()).isZero());
	}

	@Test
	void withoutTheKernelsViewBlockedTimeIsUnknownButLinesAreRanked() {
		this.script.hasRunQueue = false;
		for (int i = 0; i < 1000; i++) {
			span(Shop::price, 10, Activity.WAITING);
			idle(20);
		}
		Profile profile = this.script.profile();
		assertThat(profile.blocked()).isNull();
		assertThat(this.script.slot().blockedNanos()).isEqualTo(-1);
		assertThat(seconds(profile.hotspots().get(0).time())).isCloseTo(10, withinPercentage(20));
	}

	@Test
	void quietHealthyLoopCostsNoStack() {
		for (int i = 0; i < 500; i++) {
			span(Shop::price, 1, Activity.COMPUTING);
			idle(40);
		}
		assertThat(this.script.profile().samples()).isZero();
	}

	@ParameterizedTest
	@CsvSource({ "1, 2", "19, 5" })
	void fullLoopGetsMoreStacksOnlyIfItsSpansAreLong(int millis, int stacksPerSecond) {
		for (int time = 0; time < 100_000; time += millis) {
			span(Shop::price, millis, Activity.COMPUTING);
		}
		assertThat((double) this.script.profile().samples()).isCloseTo(100.0 * stacksPerSecond, withinPercentage(25));
	}

	@Test
	void floodsOfABlockingCallHaveItsCauseAndLine() {
		for (int flood = 0; flood < 200; flood++) {
			for (int i = 0; i < 25; i++) {
				this.script.loop.next();
				Shop.price(() -> this.script.block(3, Activity.IO));
			}
			this.script.loop.idle();
			idle(1);
		}
		assertThat(this.script.closed).allMatch((stall) -> stall.cause() == Cause.IO)
			.filteredOn((stall) -> stall.frame() != null && stall.frame().contains("Shop.price"))
			.hasSizeGreaterThan(190);
	}

	@Test
	void windowForgetsAndTheTotalDoesNot() {
		span(Shop::price, 2000, Activity.IO);
		idle(130_000);
		assertThat(this.script.profile().hotspots()).isEmpty();
		assertThat(this.script.profile.sinceStart(Instant.EPOCH, 0).hotspots()).hasSize(1);
		assertThat(this.script.profile.series().named()).singleElement()
			.satisfies((series) -> assertThat(series.nanos() / 1e9).isCloseTo(2, withinPercentage(5)));
	}

	@Test
	void collapsedStacksAddUpToTheBusyTime() {
		span(Shop::price, 2000, Activity.IO);
		span(Shop::price, 1000, Activity.UNKNOWN);
		Profile profile = this.script.profile();
		List<String> lines = this.script.profile.collapsedStacks().lines().toList();
		assertThat(lines).anyMatch((line) -> line.matches(".*;shop\\.Shop\\.price;.*;\\[io] \\d+"))
			.anyMatch((line) -> line.startsWith("[unattributed] "));
		assertThat(lines.stream().mapToLong((line) -> Long.parseLong(line.substring(line.lastIndexOf(' ') + 1))).sum())
			.isCloseTo(profile.busy().toMillis(), within(5L));
	}

	@Test
	void shortFloodsOfABlockingCallAreNotTakenForStarvation() {
		for (int flood = 0; flood < 200; flood++) {
			for (int i = 0; i < 14; i++) {
				this.script.loop.next();
				Shop.price(() -> this.script.block(3, Activity.IO));
				this.script.pass(1 + this.random.nextInt(2), 0.7, Activity.RUNNABLE);
			}
			this.script.loop.idle();
			idle(1 + this.random.nextInt(5));
		}
		assertThat(this.script.closed.subList(45, 195)).filteredOn((stall) -> stall.cause() == Cause.IO)
			.hasSizeGreaterThan(135);
	}

	@Test
	void waitingForACpuBetweenSpansDoesNotHideBlocking() {
		for (int i = 0; i < 2000; i++) {
			this.script.pass(4, 0, Activity.RUNNABLE);
			this.script.loop.next();
			Shop.price(() -> this.script.block(3, Activity.IO));
			this.script.pass(1, 0, Activity.RUNNABLE);
			this.script.loop.idle();
			idle(20 + this.random.nextInt(5));
		}
		assertThat(seconds(this.script.profile().blocked())).isCloseTo(6, withinPercentage(15));
	}

	@Test
	void oneUnreadableSecondSpoilsNeitherTheProfileNorTheCounter() {
		span(Shop::price, 5000, Activity.IO);
		this.script.hasRunQueue = false;
		span(Shop::price, 1000, Activity.IO);
		assertThat(this.script.slot().blockedNanos()).isPositive();
		this.script.hasRunQueue = true;
		span(Shop::price, 4000, Activity.IO);
		assertThat(seconds(this.script.profile().blocked())).isCloseTo(10, withinPercentage(5));
	}

	@Test
	void nativeCodeThatMayOnlyBeStarvedIsNoBlockingHotSpot() {
		for (int i = 0; i < 500; i++) {
			this.script.loop.next();
			Shop.price(() -> this.script.pass(10, 0, new ThreadStatus(Activity.IO, false, -1, null)));
			this.script.loop.idle();
			idle(10);
		}
		assertThat(this.script.profile().hotspots()).isEmpty();
	}

	@Test
	void computingKeepsItsTimeBesideCallsThatAreSlowToWake() {

		for (int i = 0; i < 8000; i++) {
			this.script.loop.next();
			Shop.price(() -> {
				for (Activity activity : List.of(Activity.IO, Activity.RUNNABLE)) {
					this.script.block(3, activity);
				}
			});
			this.script.loop.idle();
			span(Shop::reserve, 3, Activity.COMPUTING);
			idle(15 + this.random.nextInt(10));
		}
		this.script.measure();
		assertThat(this.script.profile.sinceStart(Instant.EPOCH, 0).hotspots())
			.filteredOn((hotspot) -> hotspot.cause() == Cause.CPU)
			.singleElement()
			.satisfies((hotspot) -> {
				assertThat(hotspot.frame()).contains("Shop.reserve");
				assertThat(seconds(hotspot.time())).isCloseTo(24, withinPercentage(15));
			});
	}

	@Test
	void kernelsWorkInASyncedWriteIsPartOfItsIo() {
		for (int i = 0; i < 2000; i++) {
			call(2, 1);
			idle(20 + this.random.nextInt(15));
		}
		Profile profile = this.script.profile();
		assertThat(profile.hotspots().get(0).cause()).isEqualTo(Cause.IO);
		assertThat(seconds(profile.hotspots().get(0).time())).isCloseTo(6, withinPercentage(15));
		assertThat(seconds(profile.blocked())).isCloseTo(2, withinPercentage(25));
	}

	@Test
	void callThatSeldomBlocksKeepsItsComputing() {
		for (int i = 0; i < 2000; i++) {
			call(9, (i % 4 == 0) ? 1 : 0);
			idle(10 + this.random.nextInt(15));
		}
		assertThat(this.script.profile().hotspots()).satisfiesExactly((computing) -> {
			assertThat(computing.cause()).isEqualTo(Cause.CPU);
			assertThat(seconds(computing.time())).isCloseTo(18, withinPercentage(10));
		}, (io) -> assertThat(seconds(io.time())).isLessThan(1));
	}

	@Test
	void lineThatDoesAllTheBlockingGetsFewerStacksUntilAnotherJoinsIt() {
		for (int i = 0; i < 5000; i++) {
			span(Shop::price, 3, Activity.IO);
			idle(2 + this.random.nextInt(3));
		}
		long alone = this.script.profile().samples();
		for (int i = 0; i < 1000; i++) {
			for (int call = 0; call < 5; call++) {
				span((call == 0) ? Shop::reserve : Shop::price, 3, Activity.IO);
				idle(2 + this.random.nextInt(3));
			}
		}
		Profile profile = this.script.profile();
		assertThat(alone).isBetween(30L * 3, 30L * 6);
		assertThat(profile.samples() - alone).isBetween(30L * 8, 30L * 12);
		assertThat(seconds(profile.hotspots().get(1).time())).isCloseTo(3, withinPercentage(30));
	}

	/** Computes and then sleeps on one line, as a system call does. */
	private void call(long computingMillis, long blockedMillis) {
		this.script.loop.next();
		Shop.price(() -> {
			for (boolean blocked : List.of(false, true)) {
				this.script.pass(blocked ? blockedMillis : computingMillis, blocked ? 0 : 1,
						blocked ? Activity.IO : Activity.RUNNABLE);
			}
		});
		this.script.loop.idle();
	}

}
