package dev.loopmonitor.loop.internal.watch;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;

import dev.loopmonitor.loop.Latches;
import dev.loopmonitor.loop.internal.evidence.Posture;
import dev.loopmonitor.loop.internal.evidence.Threads;
import dev.loopmonitor.loop.internal.tell.Drop;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import shop.Shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

class WatchdogTests {

	private final Rig rig = new Rig();

	@ParameterizedTest
	@ValueSource(ints = { 0, 1, 3, 7, 11, 16, 21, 24, 29 })
	void stallJustOverTheThresholdIsNamedWheneverItBegins(int offset) {
		this.rig.block(offset, Cause.IO);
		Stall stall = this.rig.stall(() -> Shop.checkout(() -> this.rig.compute(51)));
		assertThat(stall.duration()).isEqualTo(Duration.ofMillis(51));
		assertThat(stall.cpuTime()).isEqualTo(Duration.ofMillis(51));
		assertThat(stall.cause()).isEqualTo(Cause.CPU);
		assertThat(stall.frame()).startsWith("shop.Shop.checkout(Shop.java:");
		assertThat(stall.route()).isEqualTo("POST /checkout");
		assertThat(this.rig.stall(() -> Shop.price(() -> this.rig.block(51, Cause.IO))).frame()).contains("Shop.price");
	}

	@Test
	void spanOfExactlyTheThresholdIsNoStall() {
		this.rig.loop.next();
		this.rig.compute(50);
		this.rig.sleep();
		assertThat(this.rig.closed).isEmpty();
		assertThat(this.rig.open).isEmpty();
	}

	@ParameterizedTest
	@EnumSource(names = { "WAITING", "LOCK", "IO" })
	void blockedLoopGetsItsCauseAndNoCpuTime(Cause cause) {
		Stall stall = this.rig.stall(() -> Shop.reserve(() -> this.rig.block(300, cause)));
		assertThat(stall.cause()).isEqualTo(cause);
		assertThat(stall.cpuTime()).isZero();
		assertThat(stall.frame()).contains("Shop.reserve");
		assertThat(stall.route()).isNull();
	}

	@Test
	void openStallGrowsAndIsCountedOnce() {
		Stall stall = this.rig.stall(() -> Shop.reserve(() -> {
			this.rig.compute(60_000);
			assertThat(this.rig.slot().stalledNanos() / 1e9).isBetween(59.9, 60.0);
		}));
		assertThat(this.rig.open).extracting(Stall::duration).isSorted().hasSizeGreaterThan(1000);
		assertThat(this.rig.open).extracting(Stall::sequence).containsOnly(stall.sequence());
		assertThat(this.rig.slot().stalledNanos()).isEqualTo(60_000_000_000L);
		assertThat(stall.samples()).isBetween(10, 25);
	}

	@Test
	void frameIsWhereMostOfTheTimeWentAndNotWhereTheFirstSamplesLanded() {
		Stall stall = this.rig.stall(() -> Shop.checkout(() -> {
			Shop.price(() -> this.rig.compute(130));
			Shop.reserve(() -> this.rig.compute(600));
		}));
		assertThat(stall.frame()).contains("Shop.reserve");
		assertThat(stall.route()).isEqualTo("POST /checkout");
	}

	@Test
	void frameBelongsToTheCause() {
		Stall stall = this.rig.stall(() -> {
			Shop.reserve(() -> this.rig.block(200, Cause.IO));
			Shop.price(() -> this.rig.compute(150));
		});
		assertThat(stall.cause()).isEqualTo(Cause.IO);
		assertThat(stall.frame()).contains("Shop.reserve");
	}

	@Test
	void collectionBlamesNobody() {
		assertBlameless(Cause.GC, this.rig.stall(() -> Shop.price(() -> {
			this.rig.compute(40);
			this.rig.collect(900);
			this.rig.compute(5);
		})));
	}

	@Test
	void shortCollectionThatTipsASpanOverBlamesNobody() {
		assertBlameless(Cause.GC, this.rig.stall(() -> Shop.price(() -> {
			this.rig.compute(30);
			this.rig.collect(6);
			this.rig.compute(18);
		})));
	}

	@Test
	void stoppedProcessBlamesNobody() {
		assertBlameless(Cause.PAUSED, this.rig.stall(() -> Shop.price(() -> {
			this.rig.compute(1);
			this.rig.pause(700);
		})));
	}

	@Test
	void starvedLoopBlamesNobody() {
		Stall stall = this.rig.stall(() -> Shop.price(() -> this.rig.pass(1000, 0.2, Cause.STARVED)));
		assertBlameless(Cause.STARVED, stall);
		assertThat(stall.cpuTime()).isBetween(Duration.ofMillis(190), Duration.ofMillis(200));
	}

	@Test
	void stallThatNobodySawHasItsExactLengthAndBlamesNobody() {
		Stall stall = this.rig.stall(() -> Shop.price(() -> this.rig.starveWatchdog(300, 0)));
		assertBlameless(Cause.UNKNOWN, stall);
		assertThat(stall.duration()).isEqualTo(Duration.ofMillis(300));
	}

	@Test
	void glimpseOfALockAfterALongGapBlamesNobody() {
		assertBlameless(Cause.UNKNOWN, this.rig.stall(() -> Shop.price(() -> {
			this.rig.compute(30);
			this.rig.starveWatchdog(400, 0.01);
			this.rig.block(2, Cause.LOCK);
		})));
	}

	@Test
	void blockIsStillNamedWhenACollectionOverlapsOrFollowsIt() {
		this.rig.loop.next();
		Shop.reserve(() -> {
			this.rig.block(400, Cause.WAITING);
			this.rig.collect(150);
			this.rig.block(450, Cause.WAITING);
		});
		this.rig.loop.idle();
		this.rig.collect(5000);
		this.rig.sleep();
		assertThat(this.rig.closed).singleElement().satisfies((stall) -> {
			assertThat(stall.cause()).isEqualTo(Cause.WAITING);
			assertThat(stall.frame()).contains("Shop.reserve");
		});
	}

	@Test
	void sleepIsStillNamedIfALateLookFindsTheLoopWokenButNotYetRunning() {
		Stall stall = this.rig.stall(() -> Shop.reserve(() -> {
			this.rig.block(65, Cause.WAITING);
			this.rig.starveWatchdog(110, 0);
			this.rig.block(25, Cause.STARVED);
		}));
		assertThat(stall.cause()).isEqualTo(Cause.WAITING);
	}

	@Test
	void glimpseOfALockBeforeALongGapBlamesNobody() {
		Account account = new Account(new Pace(50_000_000), 0, new Reading(0, 0));
		account.look(new Reading(0, 0), Posture.UNKNOWN, 0);
		account.look(new Reading(20_000_000, 19_000_000), Posture.of(Cause.LOCK), 0);
		Reading end = new Reading(320_000_000, 19_000_000);
		account.look(end, Posture.of(Cause.STARVED), 0);
		assertThat(account.judge(end.at(), end).cause()).isEqualTo(Cause.STARVED);
	}

	@Test
	void nativeCodeIsJudgedByItsCpuTime() {
		Posture inNative = new Posture(Cause.IO, false, -1, null);
		assertThat(this.rig.stall(() -> this.rig.pass(300, 1, inNative)).cause()).isEqualTo(Cause.CPU);
		assertThat(this.rig.stall(() -> this.rig.pass(300, 0, inNative)).cause()).isEqualTo(Cause.IO);
		assertBlameless(Cause.UNKNOWN, this.rig.stall(() -> this.rig.pass(300, 0.2, inNative)));
	}

	@Test
	void withoutACpuClockComputingIsUnknownButWaitingIsNamed() {
		this.rig.hasCpuClock = false;
		Stall computing = this.rig.stall(() -> Shop.price(() -> this.rig.compute(300)));
		assertBlameless(Cause.UNKNOWN, computing);
		assertThat(computing.cpuTime()).isNull();
		assertThat(this.rig.stall(() -> Shop.price(() -> this.rig.block(300, Cause.WAITING))).frame())
			.contains("price");
	}

	@Test
	void classLoadingIsToldFromTheComputingThatFollowsIt() {
		assertThat(this.rig.stall(() -> this.rig.loadClasses(60)).cause()).isEqualTo(Cause.CLASS_LOADING);
		assertThat(this.rig.stall(() -> {
			this.rig.loadClasses(100);
			this.rig.compute(300);
		}).cause()).isEqualTo(Cause.CPU);
	}

	@Test
	void classesThatOtherThreadsLoadAreNoExcuse() {
		assertThat(this.rig.stall(() -> Shop.price(() -> this.rig.loadClasses(500))).cause()).isEqualTo(Cause.CPU);
	}

	@Test
	void lockIsBlamedUnlessItsOwnerIsStarvedOrLoadingAClass() throws InterruptedException {
		Stall slow = waitFor(() -> Latches.sleep(60_000));
		assertThat(slow.cause()).isEqualTo(Cause.LOCK);
		assertThat(slow.lockOwner().name()).isEqualTo("importer-1");
		assertThat(waitFor(() -> assertThat(new SlowToInitialise()).isNotNull()).cause())
			.isEqualTo(Cause.CLASS_LOADING);
		this.rig.otherThreads = Posture.of(Cause.STARVED);
		assertBlameless(Cause.STARVED, waitFor(() -> Latches.sleep(60_000)));
	}

	private Stall waitFor(Runnable ownersCode) throws InterruptedException {
		Thread owner = new Thread(ownersCode, "importer-1");
		owner.start();
		await().until(() -> owner.getState() == Thread.State.TIMED_WAITING);
		Stall stall = this.rig.stall(() -> Shop
			.reserve(() -> this.rig.pass(500, 0, new Posture(Cause.LOCK, true, Threads.id(owner), owner.getName()))));
		owner.interrupt();
		owner.join();
		return stall;
	}

	@Test
	void floodIsOneStallAtTheTasksCode() {
		Stall stall = this.rig.stall(() -> tasks(400, (i) -> Shop::price));
		assertThat(stall.cause()).isEqualTo(Cause.FLOOD);
		assertThat(stall.duration()).isEqualTo(Duration.ofMillis(400));
		assertThat(stall.frame()).contains("Shop.price");
		assertThat(this.rig.open).isNotEmpty();
	}

	@ParameterizedTest
	@ValueSource(ints = { 100, 150, 300, 900 })
	void floodOfUnrelatedWorkSeldomHasACulprit(int millis) {
		Random random = new Random(millis);
		List<Consumer<Runnable>> handlers = new ArrayList<>(List.of(Shop::price, Shop::reserve, Shop::checkout));
		handlers.addAll(Collections.nCopies(3, Runnable::run));
		int blamed = 0;
		for (int i = 0; i < 50; i++) {
			this.rig.budget.refill();
			Stall stall = this.rig.stall(() -> tasks(millis, (task) -> handlers.get(random.nextInt(handlers.size()))));
			assertThat(stall.cause()).isEqualTo(Cause.FLOOD);
			blamed += (stall.frame() != null && stall.frame().startsWith("shop.")) ? 1 : 0;
		}
		assertThat(blamed).isLessThanOrEqualTo(1);
	}

	@Test
	void runawayIsNamedEvenIfItsLoopGetsLittleCpu() {
		Stall stall = this.rig.stall(() -> Shop.price(() -> this.rig.pass(10_000, 0.15, Cause.STARVED)));
		assertThat(stall.cause()).isEqualTo(Cause.CPU);
		assertThat(stall.frame()).contains("Shop.price");
	}

	@Test
	void loopThatIsHeldUpBetweenTwoSpansStallsOnce() {
		Stall stall = this.rig.stall(() -> {
			this.rig.compute(1);
			this.rig.afterNextClockRead = () -> this.rig.block(200, Cause.STARVED);
			this.rig.loop.next();
			this.rig.compute(30);
		});
		assertThat(stall.duration()).isEqualTo(Duration.ofMillis(230));
		assertThat(this.rig.open).extracting(Stall::sequence).containsOnly(stall.sequence());
	}

	@Test
	void timeBeforeALateCpuReadingIsNotCpuTime() {
		Account account = new Account(new Pace(50), 0, new Reading(400, 7));
		assertThat(account.judge(401, new Reading(402, 7))).isEqualTo(new Account.Judgement(Cause.UNKNOWN, 0));
	}

	@Test
	void longSpanSplitsAFloodAndNoTimeCountsTwice() {
		tasks(200, (i) -> Shop::price);
		this.rig.loop.next();
		Shop.reserve(() -> this.rig.block(300, Cause.WAITING));
		assertThat(this.rig.closed).hasSize(1);
		tasks(100, (i) -> Shop::price);
		this.rig.sleep();
		assertThat(this.rig.closed).extracting((stall) -> stall.cause() + " " + stall.duration().toMillis())
			.containsExactly("FLOOD 200", "WAITING 300", "FLOOD 100");
		assertThat(this.rig.slot().stalledNanos()).isEqualTo(600_000_000L);
	}

	@Test
	void spentBudgetSkipsSamplesButSoonNamesANewCulprit() {
		while (this.rig.budget.take(SampleBudget.Need.NEW_LOOP)) {
			// Other monitors have spent it.
		}
		for (int i = 0; i < 200; i++) {
			this.rig.loop.next();
			Shop.price(() -> this.rig.compute(60));
		}
		assertThat(this.rig.log.health().count(Drop.SAMPLES)).isPositive();
		assertThat(this.rig.closed.stream().mapToInt(Stall::samples).sum()).isLessThanOrEqualTo(25 * 12);
		this.rig.loop.next();
		Shop.reserve(() -> this.rig.compute(150));
		this.rig.sleep();
		assertThat(this.rig.closed.get(200).frame()).contains("Shop.reserve");
	}

	@Test
	void stallsThatOutrunTheWatchdogAreCounted() {
		for (int i = 0; i < 200; i++) {
			this.rig.loop.next();
			this.rig.pause(60);
		}
		this.rig.sleep();
		assertThat(this.rig.closed).hasSize(128);
		assertThat(this.rig.log.health().count(Drop.STALLS)).isEqualTo(72);
	}

	private void tasks(int count, Function<Integer, Consumer<Runnable>> code) {
		for (int i = 0; i < count; i++) {
			this.rig.loop.next();
			code.apply(i).accept(() -> this.rig.compute(1));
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

}
