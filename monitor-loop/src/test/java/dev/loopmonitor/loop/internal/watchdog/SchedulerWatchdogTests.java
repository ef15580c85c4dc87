package dev.loopmonitor.loop.internal.watchdog;

import java.time.Duration;

import dev.loopmonitor.loop.internal.jvm.Activity;
import dev.loopmonitor.loop.internal.sampling.SampleBudget;
import dev.loopmonitor.loop.source.GroupKind;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import shop.Shop;

import static org.assertj.core.api.Assertions.assertThat;

class SchedulerWatchdogTests {

	private final ScriptedWatchdog script = new ScriptedWatchdog(false, GroupKind.SCHEDULER);

	private void computeInOneSpan(long millis) {
		this.script.loop.next();
		Shop.price(() -> this.script.compute(millis));
		this.script.sleep();
	}

	@Test
	void computingWithinItsThresholdLeavesNoTrace() {
		computeInOneSpan(1000);
		assertThat(this.script.open).isEmpty();
		assertThat(this.script.closed).isEmpty();
		assertThat(this.script.slot().stalledNanos()).isZero();
	}

	@Test
	void shortComputingCostsNoStack() {
		this.script.loop.next();
		for (int millis = 0; millis < 450; millis++) {
			while (this.script.budget.take(SampleBudget.Need.NEW_LOOP)) {
				// With the budget spent, any stack that fell due would count as dropped.
			}
			this.script.compute(1);
		}
		assertThat(this.script.log.health().drops()).containsEntry("samples", 0L);
	}

	@Test
	void longerComputingIsAStallWithItsLine() {
		Stall stall = this.script.stall(() -> Shop.price(() -> this.script.compute(1001)));
		assertThat(stall.cause()).isEqualTo(Cause.CPU);
		assertThat(stall.summary())
			.startsWith("Scheduler thread shop-1 was stalled for 1001 ms (cpu) at shop.Shop.price");
		assertThat(this.script.slot().stalledNanos()).isEqualTo(stall.duration().toNanos());
	}

	@ParameterizedTest
	@ValueSource(ints = { 0, 3, 11, 21, 29 })
	void blockingIsAStallAtTheUsualThreshold(int offset) {
		this.script.block(offset, Activity.WAITING);
		Stall stall = this.script.stall(() -> Shop.reserve(() -> this.script.block(51, Activity.IO)));
		assertThat(stall.cause()).isEqualTo(Cause.IO);
		assertThat(stall.frame()).contains("Shop.reserve");
	}

	@Test
	void blockingAfterComputingNamesTheBlockingLine() {
		Stall stall = this.script.stall(() -> {
			Shop.price(() -> this.script.compute(700));
			Shop.reserve(() -> this.script.block(100, Activity.WAITING));
		});
		assertThat(stall.cause()).isEqualTo(Cause.WAITING);
		assertThat(stall.frame()).contains("Shop.reserve");
	}

	@Test
	void backlogIsLagAndNoFlood() {
		for (int i = 0; i < 200; i++) {
			this.script.loop.next();
			this.script.loop.waited(Duration.ofMillis(10L * i).toNanos());
			this.script.compute(10);
			this.script.loop.idle();
		}
		this.script.sleep();
		assertThat(this.script.closed).isEmpty();
		assertThat(this.script.slot().lagNanos(Duration.ofSeconds(15))).isEqualTo(Duration.ofMillis(1990).toNanos());
	}

}
