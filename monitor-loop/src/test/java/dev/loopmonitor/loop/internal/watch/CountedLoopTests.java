package dev.loopmonitor.loop.internal.watch;

import dev.loopmonitor.loop.internal.tell.Drop;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import shop.Shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;

/** The time of a loop without safepoints is not charged to the code around it. */
class CountedLoopTests {

	private final Rig rig = new Rig();

	@BeforeEach
	void useTheSerialCollector() {
		this.rig.serialCollector = true;
		this.rig.stall(() -> this.rig.compute(60));
	}

	@ParameterizedTest
	@ValueSource(ints = { 70, 100, 700 })
	void codeAfterItIsNotBlamed(int millis) {
		for (int offset = 0; offset < 30; offset += 3) {
			this.rig.block(1000 + offset, Cause.IO);
			assertBlamesNobody(this.rig.stall(() -> {
				Shop.price(() -> this.rig.countedLoop(millis));
				Shop.reserve(() -> this.rig.compute(millis / 6));
			}));
		}
		assertThat(this.rig.log.health().count(Drop.SAMPLES)).isPositive();
	}

	@Test
	void codeBeforeItIsNotBlamed() {
		assertBlamesNobody(this.rig.stall(() -> {
			Shop.reserve(() -> this.rig.compute(60));
			Shop.price(() -> this.rig.countedLoop(700));
		}));
		assertThat(this.rig.open.get(this.rig.open.size() - 1).frame()).isNull();
	}

	/** Any safepoint stops the watchdog until the counted loop has ended. */
	@ParameterizedTest
	@ValueSource(ints = { 0, 31, 60 })
	void codeAroundItIsNotBlamedIfTheWatchdogWasStopped(int before) {
		for (int after : new int[] { 0, 5, 100 }) {
			this.rig.block(1000, Cause.IO);
			assertBlamesNobody(this.rig.stall(() -> {
				Shop.reserve(() -> this.rig.compute(before));
				this.rig.starveWatchdog(700, 1);
				Shop.reserve(() -> this.rig.compute(after));
			}));
		}
	}

	@Test
	void codeAfterItIsNotChargedWithTimeOffTheCpu() {
		for (int offset = 0; offset < 30; offset += 3) {
			this.rig.block(1000 + offset, Cause.IO);
			assertThat(this.rig.stall(() -> {
				Shop.price(() -> this.rig.countedLoop(150));
				this.rig.collect(200);
				Shop.reserve(() -> this.rig.compute(20));
			}).frame()).isNull();
			assertThat(this.rig.stall(() -> {
				Shop.price(() -> this.rig.countedLoop(1400, 0.45));
				Shop.reserve(() -> this.rig.compute(20));
			}).frame()).isNull();
		}
	}

	@Test
	void timeBehindAnotherLoopsCountedLoopIsChargedToNobody() {
		assertBlamesNobody(this.rig.stall(() -> {
			Shop.reserve(() -> this.rig.compute(60));
			Shop.price(() -> this.rig.computeBehindACountedLoop(700));
		}));
	}

	@Test
	void classLoadingBeforeItIsNotBlamed() {
		ClassLoader slow = new ClassLoader(null) {
			@Override
			protected Class<?> findClass(String name) throws ClassNotFoundException {
				CountedLoopTests.this.rig.compute(60);
				throw new ClassNotFoundException(name);
			}
		};
		assertBlamesNobody(this.rig.stall(() -> {
			Shop.reserve(() -> assertThatException().isThrownBy(() -> slow.loadClass("shop.Missing")));
			Shop.price(() -> this.rig.countedLoop(700));
		}));
	}

	@Test
	void floodIsNotChargedToTheTasksThatCouldBeSampled() {
		for (int i = 0; i < 200; i++) {
			this.rig.loop.next();
			Shop.reserve(() -> this.rig.compute(1));
		}
		for (int i = 0; i < 20; i++) {
			this.rig.loop.next();
			this.rig.starveWatchdog(45, 1);
		}
		this.rig.sleep();
		assertThat(this.rig.closed).last().satisfies((stall) -> {
			assertThat(stall.cause()).isEqualTo(Cause.FLOOD);
			assertThat(stall.frame()).isNull();
		});
	}

	@Test
	void frameThatIsLostToAStoppedWatchdogIsCounted() {
		assertBlamesNobody(this.rig.stall(() -> this.rig.starveWatchdog(700, 1)));
		assertThat(this.rig.log.health().count(Drop.SAMPLES)).isOne();
	}

	@Test
	void codeThatTakesLongerThanItIsStillNamed() {
		Stall stall = this.rig.stall(() -> {
			Shop.price(() -> this.rig.countedLoop(100));
			Shop.reserve(() -> this.rig.compute(700));
		});
		assertThat(stall.frame()).contains("Shop.reserve");
	}

	@ParameterizedTest
	@ValueSource(ints = { 55, 80, 300, 5000 })
	void ordinaryComputingIsNamed(int millis) {
		for (int offset = 0; offset < 30; offset += 3) {
			this.rig.block(1000 + offset, Cause.IO);
			assertThat(this.rig.stall(() -> Shop.price(() -> this.rig.compute(millis))).frame()).contains("Shop.price");
		}
	}

	@Test
	void ordinaryComputingIsNamedWhenSamplesAreScarce() {
		Stall stall = this.rig.stall(() -> Shop.price(() -> {
			this.rig.compute(70);
			this.rig.open.clear();
			for (int i = 0; i < SampleBudget.BURST; i++) {
				this.rig.budget.took(Long.MAX_VALUE);
			}
			this.rig.compute(300);
			this.rig.budget.refill();
			this.rig.compute(400);
		}));
		assertThat(stall.frame()).contains("Shop.price");
		assertThat(this.rig.open).isNotEmpty().allMatch((open) -> open.frame() != null);
	}

	private static void assertBlamesNobody(Stall stall) {
		assertThat(stall.cause()).isEqualTo(Cause.CPU);
		assertThat(stall.frame()).isNull();
	}

}
