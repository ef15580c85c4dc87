package dev.loopmonitor.loop.internal.watchdog;

import dev.loopmonitor.loop.internal.dispatch.Drop;
import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.internal.sampling.SampleBudget;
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

	private final ScriptedWatchdog script = new ScriptedWatchdog();

	@BeforeEach
	void useTheSerialCollector() {
		this.script.serialCollector = true;
		this.script.stall(() -> this.script.compute(60));
	}

	@ParameterizedTest
	@ValueSource(ints = { 70, 100, 700 })
	void codeAfterItIsNotBlamed(int millis) {
		for (int offset = 0; offset < 30; offset += 3) {
			this.script.block(1000 + offset, Activity.IO);
			assertBlamesNobody(this.script.stall(() -> {
				Shop.price(() -> this.script.countedLoop(millis));
				Shop.reserve(() -> this.script.compute(millis / 6));
			}));
		}
		assertThat(this.script.log.health().count(Drop.SAMPLES)).isPositive();
	}

	@Test
	void codeBeforeItIsNotBlamed() {
		assertBlamesNobody(this.script.stall(() -> {
			Shop.reserve(() -> this.script.compute(60));
			Shop.price(() -> this.script.countedLoop(700));
		}));
		assertThat(this.script.open.get(this.script.open.size() - 1).frame()).isNull();
	}

	/** Any safepoint stops the watchdog until the counted loop has ended. */
	@ParameterizedTest
	@ValueSource(ints = { 0, 31, 60 })
	void codeAroundItIsNotBlamedIfTheWatchdogWasStopped(int before) {
		for (int after : new int[] { 0, 5, 100 }) {
			this.script.block(1000, Activity.IO);
			assertBlamesNobody(this.script.stall(() -> {
				Shop.reserve(() -> this.script.compute(before));
				this.script.starveWatchdog(700, 1);
				Shop.reserve(() -> this.script.compute(after));
			}));
		}
	}

	@Test
	void codeAfterItIsNotChargedWithTimeOffTheCpu() {
		for (int offset = 0; offset < 30; offset += 3) {
			this.script.block(1000 + offset, Activity.IO);
			assertThat(this.script.stall(() -> {
				Shop.price(() -> this.script.countedLoop(150));
				this.script.collect(200);
				Shop.reserve(() -> this.script.compute(20));
			}).frame()).isNull();
			assertThat(this.script.stall(() -> {
				Shop.price(() -> this.script.countedLoop(1400, 0.45));
				Shop.reserve(() -> this.script.compute(20));
			}).frame()).isNull();
		}
	}

	@Test
	void timeBehindAnotherLoopsCountedLoopIsChargedToNobody() {
		assertBlamesNobody(this.script.stall(() -> {
			Shop.reserve(() -> this.script.compute(60));
			Shop.price(() -> this.script.computeBehindACountedLoop(700));
		}));
	}

	@Test
	void classLoadingBeforeItIsNotBlamed() {
		ClassLoader slow = new ClassLoader(null) {
			@Override
			protected Class<?> findClass(String name) throws ClassNotFoundException {
				CountedLoopTests.this.script.compute(60);
				throw new ClassNotFoundException(name);
			}
		};
		assertBlamesNobody(this.script.stall(() -> {
			Shop.reserve(() -> assertThatException().isThrownBy(() -> slow.loadClass("shop.Missing")));
			Shop.price(() -> this.script.countedLoop(700));
		}));
	}

	@Test
	void floodIsNotChargedToTheTasksThatCouldBeSampled() {
		for (int i = 0; i < 200; i++) {
			this.script.loop.next();
			Shop.reserve(() -> this.script.compute(1));
		}
		for (int i = 0; i < 20; i++) {
			this.script.loop.next();
			this.script.starveWatchdog(45, 1);
		}
		this.script.sleep();
		assertThat(this.script.closed).last().satisfies((stall) -> {
			assertThat(stall.cause()).isEqualTo(Cause.FLOOD);
			assertThat(stall.frame()).isNull();
		});
	}

	@Test
	void frameThatIsLostToAStoppedWatchdogIsCounted() {
		assertBlamesNobody(this.script.stall(() -> this.script.starveWatchdog(700, 1)));
		assertThat(this.script.log.health().count(Drop.SAMPLES)).isOne();
	}

	@Test
	void codeThatTakesLongerThanItIsStillNamed() {
		Stall stall = this.script.stall(() -> {
			Shop.price(() -> this.script.countedLoop(100));
			Shop.reserve(() -> this.script.compute(700));
		});
		assertThat(stall.frame()).contains("Shop.reserve");
	}

	@ParameterizedTest
	@ValueSource(ints = { 55, 80, 300, 5000 })
	void ordinaryComputingIsNamed(int millis) {
		for (int offset = 0; offset < 30; offset += 3) {
			this.script.block(1000 + offset, Activity.IO);
			assertThat(this.script.stall(() -> Shop.price(() -> this.script.compute(millis))).frame())
				.contains("Shop.price");
		}
	}

	@Test
	void ordinaryComputingIsNamedWhenSamplesAreScarce() {
		Stall stall = this.script.stall(() -> Shop.price(() -> {
			this.script.compute(70);
			this.script.open.clear();
			while (this.script.budget.take(SampleBudget.Need.NEW_LOOP)) {
				// Other monitors spend it.
			}
			this.script.compute(300);
			this.script.budget.refill();
			this.script.compute(400);
		}));
		assertThat(stall.frame()).contains("Shop.price");
		assertThat(this.script.open).isNotEmpty().allMatch((open) -> open.frame() != null);
	}

	private static void assertBlamesNobody(Stall stall) {
		assertThat(stall.cause()).isEqualTo(Cause.CPU);
		assertThat(stall.frame()).isNull();
	}

}
