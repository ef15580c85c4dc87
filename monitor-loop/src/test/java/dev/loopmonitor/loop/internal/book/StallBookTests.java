package dev.loopmonitor.loop.internal.book;

import java.time.Duration;
import java.time.Instant;
import java.util.Set;

import dev.loopmonitor.loop.Stalls;
import dev.loopmonitor.loop.internal.tell.Drop;
import dev.loopmonitor.loop.internal.tell.SelfHealth;
import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Culprit;
import dev.loopmonitor.loop.stall.Stall;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class StallBookTests {

	private final SelfHealth health = new SelfHealth((message, failure) -> {
	});

	private final StallBook book = new StallBook(Set.of("b"), this.health);

	@Test
	void culpritsAreRankedByTimeLostAndOpenStallsCountOnce() {
		this.book.close(Stalls.found(Stalls.of(1, "a", Cause.CPU, 100, false)));
		this.book.close(Stalls.found(Stalls.of(2, "a", Cause.CPU, 300, false)));
		this.book.close(Stalls.found(Stalls.of(3, null, Cause.GC, 9000, false)));
		this.book.open(Stalls.found(Stalls.of(4, "b", Cause.IO, 200, true)));
		this.book.open(Stalls.found(Stalls.of(4, "b", Cause.IO, 500, true)));
		assertThat(this.book.read().culprits()).extracting(Culprit::id).containsExactly("b", "a");
		this.book.close(Stalls.found(Stalls.of(4, "b", Cause.IO, 600, false)));
		StallBook.Page page = this.book.read();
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
			Finding finding = Stalls.found(Stalls.closed("c" + i, Cause.CPU, (i == 3) ? 9000 : 60));
			this.book.close(finding);
			totals.add(finding.charge(), null, 1);
		}
		assertThat(this.book.read().stalls()).hasSize(100);
		assertThat(this.book.read().culprits()).hasSize(100).first().extracting(Culprit::id).isEqualTo("c3");
		assertThat(this.health.count(Drop.CULPRITS)).isEqualTo(900);
		assertThat(totals.named()).hasSize(20);
		assertThat(totals.other(Cause.CPU)).hasValue(980);
	}

}
