package dev.loopmonitor.autoconfigure.actuate;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

import dev.loopmonitor.autoconfigure.loop.RunningShop;
import dev.loopmonitor.loop.LoopMonitor;
import org.junit.jupiter.api.Test;
import org.springframework.boot.health.contributor.Status;
import shop.Gates;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

class LoopMonitorHealthIndicatorTests {

	@Test
	void isUnknownWhileTheWatchdogIsHung() {
		CompletableFuture<String> route = new CompletableFuture<>();
		ExecutorService loop = Executors.newSingleThreadExecutor();
		try (Gates gates = new Gates();
				LoopMonitor monitor = LoopMonitor.builder()
					.applicationPackages(List.of("shop"))
					.routes((type, method) -> route.join())
					.build()) {
			LoopMonitorHealthIndicator indicator = new LoopMonitorHealthIndicator(monitor, Duration.ofSeconds(2));
			monitor.watch("plain", List.of(loop));
			await().until(() -> monitor.snapshot().groups().get(0).loops().size() == 1);
			loop.execute(() -> gates.await());
			await().atMost(RunningShop.PATIENCE).until(() -> indicator.health().getStatus().equals(Status.UNKNOWN));
			assertThat(new LoopMonitorEndpoint(monitor).report().toString())
				.containsPattern("watchdogSilenceSeconds=[1-9]");
			gates.release();
			route.complete("GET /");
			await().atMost(RunningShop.PATIENCE).until(() -> indicator.health().getStatus().equals(Status.UP));
		}
		finally {
			route.complete("GET /");
			loop.shutdownNow();
		}
	}

}
