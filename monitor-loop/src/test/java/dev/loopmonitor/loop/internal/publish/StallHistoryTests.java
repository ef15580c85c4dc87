package dev.loopmonitor.loop.internal.publish;

import java.time.Duration;
import java.time.Instant;
import java.util.Set;

import dev.loopmonitor.loop.Stalls;
import dev.loopmonitor.loop.internal.dispatch.Drop;
import dev.loopmonitor.loop.internal.dispatch.SelfHealth;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Culprit;
import dev.loopmonitor.loop.stall.Stall;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class StallHistoryTests {

	private final SelfHealth health = new SelfHealth((message, failure) -> {
	});

	private final StallHistory history = new StallHistory(Set.of("b"), this.health);

	@Test
	void culpritsAreRankedByTimeLostAndOpenStallsCountOnce() {
		this.history.close(Stalls.found(Stalls.of(1, "a", Cause.CPU, 100, false)));
		this.history.close(Stalls.found(Stalls.of(2, "a", Cause.CPU, 300, false)));
		this.history.close(Stalls.found(Stalls.of(3, null, Cause.GC, 9000, false)));
		this.history.open(Stalls.found(Stalls.of(4, "b", Cause.IO, 200, true)));
		this.history.open(Stalls.found(Stalls.of(4, "b", Cause.IO, 500, true)));
		assertThat(this.history.read().culprits()).extracting(Culprit::id).containsExactly("b", "a");
		this.history.close(Stalls.found(Stalls.of(4, "b", Cause.IO, 600, false)));
		StallHistory.Page page = this.history.read();
		assertThat(page.stalls()).extracting(Stall::sequence).containsExactly(4L, 3L, 2L, 1L);
		assertThat(page.culprits().get(0).count()).isOne();
		assertThat(page.culprits().get(0).muted()).isTrue();
		assertThat(page.culprits().get(1)).isEqualTo(new Culprit("a", "shop.Shop.run(Shop.java:300)", Cause.CPU, 2,
				Duration.ofMillis(400), Duration.ofMillis(300), Instant.ofEpochSecond(1), Instant.ofEpochMilli(2300),
				false, page.stalls().get(2)));
	}

	@Test
	void thousandCulpritsStayBoundedAndKeepTheWorst() {
		CulpritTotals totals = new CulpritTotals();
		for (int i = 0; i < 1000; i++) {
			AttributedStall attributed = Stalls.found(Stalls.closed("c" + i, Cause.CPU, (i == 3) ? 9000 : 60));
			this.history.close(attributed);
			totals.add(attributed.culprit(), null, 1);
		}
		assertThat(this.history.read().stalls()).hasSize(100);
		assertThat(this.history.read().culprits()).hasSize(100).first().extracting(Culprit::id).isEqualTo("c3");
		assertThat(this.health.count(Drop.CULPRITS)).isEqualTo(900);
		assertThat(totals.named()).hasSize(20);
		assertThat(totals.other(Cause.CPU)).hasValue(980);
	}

}
