package dev.loopmonitor.autoconfigure.loop;

import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

import dev.loopmonitor.loop.stall.Cause;
import dev.loopmonitor.loop.stall.Stall;
import org.junit.jupiter.api.Test;
import shop.Gates;

import static org.assertj.core.api.Assertions.assertThat;

/** A request's own path can be secret, and has no bound. Only its route may show. */
class ConcretePathTests {

	@Test
	void pathsThatStallShareOneSeriesAndShowNowhere() throws InterruptedException {
		try (RunningShop shop = new RunningShop()) {
			shop.get("/item/concrete");
			assertThat(shop.send("/concrete").join().statusCode()).isEqualTo(404);
			Set<Long> seen = new HashSet<>();
			for (int i = 0; i < 5; i++) {
				CompletableFuture<?> request = shop.send("/query/concrete" + i);
				try {
					Stall open = shop.awaitStall((stall) -> !seen.contains(stall.sequence())
							&& stall.cause() == Cause.WAITING && "GET /query/{id}".equals(stall.route()));
					seen.add(open.sequence());
				}
				finally {
					shop.context.getBean(Gates.class).release();
				}
				request.join();
			}
			assertThat(shop.monitor().catchUp(RunningShop.PATIENCE)).isTrue();
			String scrape = shop.get("/actuator/prometheus");
			assertThat(scrape).doesNotContain("concrete");
			assertThat(scrape.lines())
				.filteredOn((line) -> line.startsWith("loopmonitor_culprit_code{cause=\"waiting\""))
				.filteredOn((line) -> line.contains("route=\"GET /query/{id}\""))
				.hasSize(1);
			assertThat(shop.get("/actuator/loopmonitor")).contains("GET /query/{id}").doesNotContain("concrete");
		}
	}

}
