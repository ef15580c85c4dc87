package dev.loopmonitor.loop.internal.watchdog;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;

import dev.loopmonitor.loop.Latches;
import dev.loopmonitor.loop.internal.classify.StallKind;
import dev.loopmonitor.loop.internal.dispatch.Drop;
import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.internal.jvm.ThreadStatus;
import dev.loopmonitor.loop.internal.jvm.Threads;
import dev.loopmonitor.loop.internal.sampling.SampleBudget;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import shop.Shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

class WatchdogTests {

	private final ScriptedWatchdog script = new ScriptedWatchdog();

	@ParameterizedTest
	@ValueSource(ints = { 0, 1, 3, 7, 11, 16, 21, 24, 29 })
	void stallJustOverTheThresholdIsNamedWheneverItBegins(int offset) {
		this.script.block(offset, Activity.IO);
		Stall stall = this.script.stall(() -> Shop.checkout(() -> this.script.compute(51)));
		assertThat(stall.duration()).isEqualTo(Duration.ofMillis(51));
		assertThat(stall.cpuTime()).isEqualTo(Duration.ofMillis(51));
		assertThat(stall.cause()).isEqualTo(Cause.CPU);
		assertThat(stall.frame()).startsWith("shop.Shop.checkout(Shop.java:");
		assertThat(stall.route()).isEqualTo("POST /checkout");
		assertThat(this.script.stall(() -> Shop.price(() -> this.script.block(51, Activity.IO))).frame())
			.contains("Shop.price");
	}

	@Test
	void spanOfExactlyTheThresholdIsNoStall() {
		this.script.loop.next();
		this.script.compute(50);
		this.script.sleep();
		assertThat(this.script.closed).isEmpty();
		assertThat(this.script.open).isEmpty();
	}

	@ParameterizedTest
	@EnumSource(names = { "WAITING", "LOCK", "IO" })
	void blockedLoopGetsItsCauseAndNoCpuTime(Activity activity) {
		Stall stall = this.script.stall(() -> Shop.reserve(() -> this.script.block(300, activity)));
		assertThat(stall.cause()).isEqualTo(activity.cause());
		assertThat(stall.cpuTime()).isZero();
		assertThat(stall.frame()).contains("Shop.reserve");
		assertThat(stall.route()).isNull();
	}

	@Test
	void stackOfCodeThatRanAfterTheBlockingCallIsNotBlamed() {
		this.script.wakesBeforeEachStack = true;
		Stall stall = this.script.stall(() -> Shop.reserve(() -> this.script.block(100, Activity.IO)));
		assertThat(stall.cause()).isEqualTo(Cause.IO);
		assertThat(stall.frame()).isNull();
	}

	@Test
	void openStallGrowsAndIsCountedOnce() {
		Stall stall = this.script.stall(() -> Shop.reserve(() -> {
			this.script.compute(60_000);
			assertThat(this.script.slot().stalledNanos() / 1e9).isBetween(59.9, 60.0);
		}));
		assertThat(this.script.open).extracting(Stall::duration).isSorted().hasSizeGreaterThan(1000);
		assertThat(this.script.open).extracting(Stall::sequence).containsOnly(stall.sequence());
		assertThat(this.script.slot().stalledNanos()).isEqualTo(60_000_000_000L);
		assertThat(stall.samples()).isBetween(10, 25);
	}

	@Test
	void frameIsWhereMostOfTheTimeWentAndNotWhereTheFirstSamplesLanded() {
		Stall stall = this.script.stall(() -> Shop.checkout(() -> {
			Shop.price(() -> this.script.compute(130));
			Shop.reserve(() -> this.script.compute(600));
		}));
		assertThat(stall.frame()).contains("Shop.reserve");
		assertThat(stall.route()).isEqualTo("POST /checkout");
	}

	@Test
	void frameBelongsToTheCause() {
		Stall stall = this.script.stall(() -> {
			Shop.reserve(() -> this.script.block(200, Activity.IO));
			Shop.price(() -> this.script.compute(150));
		});
		assertThat(stall.cause()).isEqualTo(Cause.IO);
		assertThat(stall.frame()).contains("Shop.reserve");
	}

	@Test
	void collectionBlamesNobody() {
		assertBlameless(Cause.GC, this.script.stall(() -> Shop.price(() -> {
			this.script.compute(40);
			this.script.collect(900);
			this.script.compute(5);
		})));
	}

	@Test
	void shortCollectionThatTipsASpanOverBlamesNobody() {
		assertBlameless(Cause.GC, this.script.stall(() -> Shop.price(() -> {
			this.script.compute(30);
			this.script.collect(6);
			this.script.compute(18);
		})));
	}

	@Test
	void stoppedProcessBlamesNobody() {
		assertBlameless(Cause.PAUSED, this.script.stall(() -> Shop.price(() -> {
			this.script.compute(1);
			this.script.pause(700);
		})));
	}

	@Test
	void starvedLoopBlamesNobody() {
		Stall stall = this.script.stall(() -> Shop.price(() -> this.script.pass(1000, 0.04, Activity.RUNNABLE)));
		assertBlameless(Cause.STARVED, stall);
		assertThat(stall.cpuTime()).isBetween(Duration.ofMillis(35), Duration.ofMillis(40));
		assertThat(stall.samples()).isLessThanOrEqualTo(2);
	}

	@ParameterizedTest
	@ValueSource(doubles = { 0.02, 0.1, 0.2 })
	void spanThatUsesMoreThanTheThresholdOfCpuIsNamedHoweverLongItWaits(double cpuShare) {
		Stall stall = this.script
			.stall(() -> Shop.price(() -> this.script.pass(Math.round(60 / cpuShare), cpuShare, Activity.RUNNABLE)));
		assertThat(stall.cause()).isEqualTo(Cause.CPU);
		assertThat(stall.frame()).contains("Shop.price");
	}

	@Test
	void cpuQuotaIsStarvationAndSaysSo() {
		Stall stall = this.script.stall(() -> Shop.price(() -> {
			this.script.compute(2);
			this.script.throttle(80);
			this.script.compute(1);
		}));
		assertBlameless(Cause.STARVED, stall);
		assertThat(stall.breakdown().throttled()).isBetween(Duration.ofMillis(70), Duration.ofMillis(83));
		assertThat(stall.report()).contains("was throttled");
	}

	@Test
	void innocentFloodsLeaveTheBudgetToALongSpan() {
		for (int i = 0; i < 100; i++) {
			this.script.stall(() -> tasks(200, (task) -> Runnable::run));
			this.script.budget.took(Long.MAX_VALUE);
			assertThat(this.script.stall(() -> Shop.reserve(() -> this.script.block(100, Activity.WAITING))).frame())
				.contains("Shop.reserve");
		}
	}

	@Test
	void threadThatStaysBlockedCostsOneStack() {
		assertThat(this.script.stall(() -> Shop.reserve(() -> this.script.block(20_000, Activity.IO))).samples())
			.isOne();
	}

	@ParameterizedTest
	@ValueSource(ints = { 200, 400, 1500 })
	void firstQueryIsNotExcusedByTheClassesThatItLoads(int loading) {
		ClassLoader slow = new ClassLoader(null) {
			@Override
			protected Class<?> findClass(String name) {
				WatchdogTests.this.script.loadClasses(loading);
				return Object.class;
			}
		};
		Stall stall = this.script.stall(() -> Shop.reserve(() -> {
			assertThatNoException().isThrownBy(() -> slow.loadClass("shop.Driver"));
			this.script.block(100, Activity.IO);
		}));
		assertThat(stall.cause()).isEqualTo(Cause.IO);
		assertThat(stall.frame()).contains("Shop.reserve");
		assertThat(stall.breakdown().classLoading().toMillis()).isCloseTo(loading, withinPercentage(20));
	}

	@Test
	void stallThatNobodySawHasItsExactLengthAndBlamesNobody() {
		Stall stall = this.script.stall(() -> Shop.price(() -> this.script.starveWatchdog(300, 0)));
		assertBlameless(Cause.UNKNOWN, stall);
		assertThat(stall.duration()).isEqualTo(Duration.ofMillis(300));
	}

	@Test
	void glimpseOfALockAfterALongGapBlamesNobody() {
		assertBlameless(Cause.UNKNOWN, this.script.stall(() -> Shop.price(() -> {
			this.script.compute(30);
			this.script.starveWatchdog(400, 0.01);
			this.script.block(2, Activity.LOCK);
		})));
	}

	@Test
	void blockIsStillNamedWhenACollectionOverlapsOrFollowsIt() {
		this.script.loop.next();
		Shop.reserve(() -> {
			this.script.block(400, Activity.WAITING);
			this.script.collect(150);
			this.script.block(450, Activity.WAITING);
		});
		this.script.loop.idle();
		this.script.collect(5000);
		this.script.sleep();
		assertThat(this.script.closed).singleElement().satisfies((stall) -> {
			assertThat(stall.cause()).isEqualTo(Cause.WAITING);
			assertThat(stall.frame()).contains("Shop.reserve");
		});
	}

	@Test
	void sleepIsStillNamedIfALateLookFindsTheLoopWokenButNotYetRunning() {
		Stall stall = this.script.stall(() -> Shop.reserve(() -> {
			this.script.block(65, Activity.WAITING);
			this.script.starveWatchdog(110, 0);
			this.script.block(25, Activity.RUNNABLE);
		}));
		assertThat(stall.cause()).isEqualTo(Cause.WAITING);
	}

	@Test
	void glimpseOfALockBeforeALongGapBlamesNobody() {
		TimeAccounting account = new TimeAccounting(new Schedule(50_000_000), StallKind.SPAN, 0, new CpuReading(0, 0));
		account.look(new CpuReading(0, 0), ThreadStatus.UNKNOWN, 0, null);
		account.look(new CpuReading(20_000_000, 19_000_000), ThreadStatus.of(Activity.LOCK), 0, null);
		CpuReading end = new CpuReading(320_000_000, 19_000_000);
		account.look(end, ThreadStatus.of(Activity.RUNNABLE), 0, null);
		assertThat(account.estimate(end.at(), end).times().get(Activity.RUNNABLE)).isEqualTo(300_000_000);
	}

	@Test
	void nativeCodeIsJudgedByItsCpuTime() {
		ThreadStatus inNative = new ThreadStatus(Activity.IO, false, -1, null);
		assertThat(this.script.stall(() -> this.script.pass(300, 1, inNative)).cause()).isEqualTo(Cause.CPU);
		assertThat(this.script.stall(() -> this.script.pass(300, 0, inNative)).cause()).isEqualTo(Cause.IO);
		assertBlameless(Cause.UNKNOWN, this.script.stall(() -> this.script.pass(300, 0.15, inNative)));
	}

	@Test
	void withoutACpuClockComputingIsUnknownButWaitingIsNamed() {
		this.script.hasCpuClock = false;
		Stall computing = this.script.stall(() -> Shop.price(() -> this.script.compute(300)));
		assertBlameless(Cause.UNKNOWN, computing);
		assertThat(computing.cpuTime()).isNull();
		assertThat(this.script.stall(() -> Shop.price(() -> this.script.block(300, Activity.WAITING))).frame())
			.contains("price");
	}

	@Test
	void classLoadingIsToldFromTheComputingThatFollowsIt() {
		assertThat(this.script.stall(() -> this.script.loadClasses(60)).cause()).isEqualTo(Cause.CLASS_LOADING);
		assertThat(this.script.stall(() -> {
			this.script.loadClasses(100);
			this.script.compute(300);
		}).cause()).isEqualTo(Cause.CPU);
	}

	@Test
	void classesThatOtherThreadsLoadAreNoExcuse() {
		assertThat(this.script.stall(() -> Shop.price(() -> this.script.loadClasses(500))).cause())
			.isEqualTo(Cause.CPU);
	}

	@Test
	void lockIsBlamedUnlessItsOwnerIsStarvedOrLoadingAClass() throws InterruptedException {
		Stall slow = waitFor(() -> Latches.sleep(60_000));
		assertThat(slow.cause()).isEqualTo(Cause.LOCK);
		assertThat(slow.lockOwner().name()).isEqualTo("importer-1");
		assertThat(waitFor(() -> assertThat(new SlowToInitialise()).isNotNull()).cause())
			.isEqualTo(Cause.CLASS_LOADING);
		this.script.otherThreads = ThreadStatus.of(Activity.RUNNABLE);
		assertBlameless(Cause.STARVED, waitFor(() -> Latches.sleep(60_000)));
	}

	private Stall waitFor(Runnable ownersCode) throws InterruptedException {
		Thread owner = new Thread(ownersCode, "importer-1");
		owner.start();
		await().until(() -> owner.getState() == Thread.State.TIMED_WAITING);
		Stall stall = this.script.stall(() -> Shop.reserve(() -> this.script.pass(500, 0,
				new ThreadStatus(Activity.LOCK, true, Threads.id(owner), owner.getName()))));
		owner.interrupt();
		owner.join();
		return stall;
	}

	@Test
	void floodIsOneStallAtTheTasksCode() {
		Stall stall = this.script.stall(() -> tasks(400, (i) -> Shop::price));
		assertThat(stall.cause()).isEqualTo(Cause.FLOOD);
		assertThat(stall.duration()).isEqualTo(Duration.ofMillis(400));
		assertThat(stall.frame()).contains("Shop.price");
		assertThat(this.script.open).isNotEmpty();
	}

	@ParameterizedTest
	@ValueSource(ints = { 100, 150, 300, 900 })
	void floodOfUnrelatedWorkSeldomHasACulprit(int millis) {
		Random random = new Random(millis);
		List<Consumer<Runnable>> handlers = new ArrayList<>(List.of(Shop::price, Shop::reserve, Shop::checkout));
		handlers.addAll(Collections.nCopies(3, Runnable::run));
		int blamed = 0;
		for (int i = 0; i < 50; i++) {
			this.script.budget.refill();
			Stall stall = this.script
				.stall(() -> tasks(millis, (task) -> handlers.get(random.nextInt(handlers.size()))));
			assertThat(stall.cause()).isEqualTo(Cause.FLOOD);
			blamed += (stall.frame() != null && stall.frame().startsWith("shop.")) ? 1 : 0;
		}
		assertThat(blamed).isLessThanOrEqualTo(1);
	}

	@Test
	void runawayIsNamedEvenIfItsLoopGetsLittleCpu() {
		Stall stall = this.script.stall(() -> Shop.price(() -> this.script.pass(10_000, 0.15, Activity.RUNNABLE)));
		assertThat(stall.cause()).isEqualTo(Cause.CPU);
		assertThat(stall.frame()).contains("Shop.price");
	}

	@Test
	void loopThatIsHeldUpBetweenTwoSpansStallsOnce() {
		Stall stall = this.script.stall(() -> {
			this.script.compute(1);
			this.script.afterNextClockRead = () -> this.script.block(200, Activity.RUNNABLE);
			this.script.loop.next();
			this.script.compute(30);
		});
		assertThat(stall.duration()).isEqualTo(Duration.ofMillis(230));
		assertThat(this.script.open).extracting(Stall::sequence).containsOnly(stall.sequence());
	}

	@Test
	void timeBeforeALateCpuReadingIsNotCpuTime() {
		TimeAccounting account = new TimeAccounting(new Schedule(50), StallKind.SPAN, 0, new CpuReading(400, 7));
		TimeAccounting.Estimate estimate = account.estimate(401, new CpuReading(402, 7));
		assertThat(estimate.cpuTime()).isZero();
		assertThat(estimate.times().get(Activity.UNKNOWN)).isEqualTo(401);
	}

	@Test
	void longSpanSplitsAFloodAndNoTimeCountsTwice() {
		tasks(200, (i) -> Shop::price);
		this.script.loop.next();
		Shop.reserve(() -> this.script.block(300, Activity.WAITING));
		assertThat(this.script.closed).hasSize(1);
		tasks(100, (i) -> Shop::price);
		this.script.sleep();
		assertThat(this.script.closed).extracting((stall) -> stall.cause() + " " + stall.duration().toMillis())
			.containsExactly("FLOOD 200", "WAITING 300", "FLOOD 100");
		assertThat(this.script.slot().stalledNanos()).isEqualTo(600_000_000L);
	}

	@Test
	void spentBudgetSkipsSamplesButSoonNamesANewCulprit() {
		while (this.script.budget.take(SampleBudget.Need.NEW_LOOP)) {
			// Other monitors have spent it.
		}
		for (int i = 0; i < 200; i++) {
			this.script.loop.next();
			Shop.price(() -> this.script.compute(60));
		}
		assertThat(this.script.log.health().count(Drop.SAMPLES)).isPositive();
		assertThat(this.script.closed.stream().mapToInt(Stall::samples).sum()).isLessThanOrEqualTo(25 * 12);
		this.script.loop.next();
		Shop.reserve(() -> this.script.compute(150));
		this.script.sleep();
		assertThat(this.script.closed.get(200).frame()).contains("Shop.reserve");
	}

	@Test
	void stallsThatOutrunTheWatchdogAreCounted() {
		for (int i = 0; i < 200; i++) {
			this.script.loop.next();
			this.script.pause(60);
		}
		this.script.sleep();
		assertThat(this.script.closed).hasSize(128);
		assertThat(this.script.log.health().count(Drop.STALLS)).isEqualTo(72);
	}

	private void tasks(int count, Function<Integer, Consumer<Runnable>> code) {
		for (int i = 0; i < count; i++) {
			this.script.loop.next();
			code.apply(i).accept(() -> this.script.compute(1));
		}
	}

	private static void assertBlameless(Cause cause, Stall stall) {
		assertThat(stall.cause()).isEqualTo(cause);
		assertThat(stall.frame()).isNull();
		assertThat(stall.culprit()).isNull();
		assertThat(stall.stack()).isEmpty();
	}

	private static final class SlowToInitialise {

		static {
			Latches.sleep(60_000);
		}

	}

	@Test
	void loopThatHasAServerChannelSaysThatNewConnectionsWaited() {
		this.script.loop.serverChannel(true);
		assertThat(this.script.stall(() -> this.script.compute(60)).report())
			.contains("all new connections waited too");
		this.script.loop.serverChannel(false);
		assertThat(this.script.stall(() -> this.script.compute(60)).acceptsConnections()).isFalse();
	}

	@Test
	void starvedFloodIsNotChargedWithTheSleepThatEndsIt() {
		for (int offset = 0; offset < 30; offset += 3) {
			this.script.block(offset, Activity.IO);
			for (int i = 0; i < 55; i++) {
				this.script.loop.next();
				this.script.pass(1, 0.2, Activity.RUNNABLE);
			}
			this.script.loop.next();
			Shop.reserve(() -> this.script.block(100, Activity.WAITING));
			this.script.sleep();
		}
		assertThat(this.script.closed).filteredOn((stall) -> stall.seconds() < 0.1)
			.hasSize(10)
			.allMatch((stall) -> !stall.cause().blamesCode() && stall.breakdown().waiting().isZero());
	}

	@Test
	void sleepIsNamedFromOneLookIfTheThreadThenHardlyRan() {
		Stall stall = this.script.stall(() -> Shop.reserve(() -> {
			this.script.starveWatchdog(40, 0);
			this.script.block(1, Activity.WAITING);
			this.script.starveWatchdog(300, 0);
		}));
		assertThat(stall.cause()).isEqualTo(Cause.WAITING);
		assertThat(stall.frame()).contains("Shop.reserve");
	}

	@Test
	void openStallStillEndsIfTheThresholdIsRaised() {
		Stall stall = this.script.stall(() -> Shop.price(() -> {
			this.script.block(200, Activity.IO);
			this.script.groups.setThreshold(1_000_000_000);
			this.script.block(200, Activity.IO);
			this.script.loop.idle();
			this.script.block(200, Activity.IO);
		}));
		assertThat(stall.frame()).contains("Shop.price");
	}

}
